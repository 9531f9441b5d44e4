import { deriveSeed } from '../../statistics/random.ts';
import { checksOf } from '../compare/checks.ts';
import type { ScenarioComparison } from '../compare/comparison.ts';
import { judgeOutcomes, type Judgement, minRunsForRegression } from '../compare/judge.ts';
import type { Context } from './context.ts';
import { packetsPerUnit } from './budget.ts';
import { packetsOf } from './space/cost.ts';
import type { Point } from './space/dimensions.ts';
import { hasFailed, type Symptom, symptomOf, type Trial } from './trial.ts';

/** Figures from seeds that chose nothing, unless a run failed, which is its own proof. */
export type Proof = Judgement['comparison'];

const looks = [1, 2, 4, 8].map((times) => times * minRunsForRegression);

/** The least that confirming takes: the first look, and as much again by `compare`. */
export const workToConfirm = (point: Point): number => (4 * looks[0]! * packetsOf(point)) / packetsPerUnit + 0.2;

/** All that fails the candidate there, the worst first. */
export function symptomsIn({ failure, metrics }: Pick<ScenarioComparison, 'failure' | 'metrics'>): Symptom[] {
  const failed: Symptom[] = failure ? [failure.kind === 'stalled' ? 'longestStallMs' : 'failure'] : [];
  return [...failed, ...metrics.filter(({ state }) => state === 'regression').map(({ metric }) => symptomOf(metric))];
}

/** Tests scenarios on fresh seeds, at one error rate for all of the tests of a challenge together. */
export class Confirmer {
  private tests = 0;

  constructor(private readonly context: Context) {}

  /** Null unless the symptom shows on fresh seeds, and `compare` fails the scenario on its own seeds too. */
  async confirm(trial: Trial, symptom: Symptom): Promise<Proof | null> {
    const { arena, seed } = this.context;
    const fresh = hasFailed(trial) ? undefined : await this.onFreshSeeds(trial.point, symptom);
    if (fresh === null) return null;
    const replayed = await arena.compare(trial, seed);
    return symptomsIn(replayed).length > 0 ? (fresh ?? replayed) : null;
  }

  private async onFreshSeeds(point: Point, symptom: Symptom): Promise<Proof | null> {
    const { arena, margins, seed } = this.context;
    const test = ++this.tests;
    const trial = arena.trialOf(point);
    // The Nth test gets 1 / (N (N + 1)) of the error rate. Those parts add up to 1, however many tests there will be.
    const chances = test * (test + 1) * looks.length * checksOf(trial.named.scenario).length;
    for (const runs of looks) {
      await arena.run([trial], runs, deriveSeed(seed, 'confirm', test));
      const { comparison, isOpen } = judgeOutcomes(trial.named, trial.paired, {
        margins,
        chances,
        maxRuns: looks.at(-1)!,
      });
      if (comparison.failure || symptomsIn(comparison).includes(symptom)) return comparison;
      const isLikely = comparison.metrics.some(({ metric, harm }) => symptomOf(metric) === symptom && harm > 1);
      if (!isOpen || !isLikely) break;
    }
    return null;
  }
}
