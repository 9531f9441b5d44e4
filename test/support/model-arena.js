import { Budget } from '../../evaluation/challenge/budget.ts';
import { packetsOf } from '../../evaluation/challenge/space/cost.ts';
import { keyOf } from '../../evaluation/challenge/space/dimensions.ts';
import { scenarioOf } from '../../evaluation/challenge/space/scenario-of.ts';
import { spaceWithin } from '../../evaluation/challenge/space/space.ts';
import { judgeOutcomes } from '../../evaluation/compare/judge.ts';
import { defaultMargins as margins } from '../../evaluation/compare/margins.ts';
import { seededRandom } from '../../statistics/random.ts';

function outcomeOf({ flows }, throughput) {
  if (typeof throughput === 'string') return { status: throughput, reason: 'as planned' };
  const flow = { throughputKbps: throughput, share: 1 / flows.length, latencyMs: 50, latencyP90Ms: 60 };
  return { status: 'ok', figures: { link: { fairness: 1 }, flows: flows.map(() => flow) } };
}

/**
 * A challenge's context with a formula in the place of the emulator, for testing the search alone. Each side maps a
 * point and a stream of random numbers to a throughput, or to the status of a failed run.
 */
export function modelContext({ candidate, baseline = () => 1000, bounds, seed = 1, ...limits }) {
  const budget = new Budget(limits);
  const arena = {
    trialOf: (point) => ({
      point,
      named: { name: 'trial', scenario: { ...scenarioOf(point).scenario, rttMs: point.rttMs } },
      paired: { candidate: [], baseline: [] },
    }),
    async run(trials, runs, runSeed) {
      budget.signal.throwIfAborted();
      for (const { point, named, paired } of trials) {
        for (const [side, model] of Object.entries({ candidate, baseline })) {
          for (let draw = paired[side].length; draw < runs; draw++) {
            const random = () => seededRandom(runSeed, keyOf(point), side, draw)();
            paired[side].push(outcomeOf(named.scenario, model(point, random, runSeed)));
            budget.spend(packetsOf(point));
          }
        }
      }
    },
    async compare({ point }, runSeed) {
      const trial = arena.trialOf(point);
      await arena.run([trial], 20, runSeed);
      return judgeOutcomes(trial.named, trial.paired, { margins, chances: 20, maxRuns: 20 }).comparison;
    },
  };
  return { arena, budget, space: spaceWithin(bounds), margins, seed };
}
