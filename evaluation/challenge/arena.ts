import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseScenarios } from '../../scenarios/file/read.ts';
import { controllerOf } from '../../scenarios/scenario.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { virtualBackend } from '../backends/virtual.ts';
import { compareControllers } from '../compare/compare-controllers.ts';
import type { ScenarioComparison } from '../compare/comparison.ts';
import type { Margins } from '../compare/margins.ts';
import type { Contestants } from '../compare/paired-runs.ts';
import type { Evaluator } from '../evaluator.ts';
import type { RecordedOutcome } from '../outcome.ts';
import type { Binaries } from '../runs.ts';
import { type Budget, packetsPerUnit } from './budget.ts';
import { overheadOf, packetsOf } from './space/cost.ts';
import type { Point } from './space/dimensions.ts';
import { scenarioOf } from './space/scenario-of.ts';
import { runsOf, type Trial } from './trial.ts';

/** Where the two controllers meet. It charges the budget for all that it runs. */
export interface Arena {
  trialOf(point: Point): Trial;
  /** Brings each trial to this many pairs of runs. A trial keeps to one seed. */
  run(trials: Trial[], runs: number, seed: number): Promise<void>;
  /** What `compare` makes of the trial's scenario. */
  compare(trial: Trial, seed: number): Promise<ScenarioComparison>;
}

export interface ArenaSettings extends Contestants {
  /** Stock and Cubic, for the flows that compete. */
  controls: Omit<Binaries, 'candidate'>;
  margins: Margins;
}

/** Each of the thousands of scenarios has schedules of its own, which must not pile up in the cache. */
const backend = virtualBackend('tuned', {}, { cachesSchedules: false });
/** Starting the emulators for one batch. */
const packetsPerBatch = 60_000;
/** A hang takes its whole limit of CPU time. */
const packetsPerHang = 3 * packetsPerUnit;

/** Runs with the same controllers share an emulator if they follow each other. */
const lineUp = ({ named }: Trial): string => named.scenario.flows.map(controllerOf).join();

function costOf(point: Point, { status, packets }: RecordedOutcome): number {
  if (status === 'skipped') return 0;
  return status === 'hung' ? packetsPerHang : packets + overheadOf(point);
}

/** `folder` takes the traces, so that a scenario is read just as it will be from the file. */
export function virtualArena(evaluator: Evaluator, settings: ArenaSettings, budget: Budget, folder: string): Arena {
  const { candidate, baseline, controls, margins } = settings;
  const { signal } = budget;
  return {
    trialOf(point) {
      const { scenario, traces } = scenarioOf(point);
      for (const [name, text] of Object.entries(traces)) writeFileSync(join(folder, name), text);
      const { scenarios, schedules } = parseScenarios([{ name: 'trial', ...scenario }], folder, () => undefined);
      for (const name of Object.keys(traces)) rmSync(join(folder, name));
      return { point, named: scenarios[0]!, schedules, paired: { candidate: [], baseline: [] } };
    },

    async run(trials, runs, seed) {
      const wanted = trials
        .toSorted((a, b) => Number(lineUp(a) > lineUp(b)) - Number(lineUp(a) < lineUp(b)))
        .flatMap((trial) =>
          Array.from({ length: runs - runsOf(trial) }, (_, more) => ({ trial, draw: runsOf(trial) + more })),
        );
      if (wanted.length === 0) return;
      const experiments = wanted.map(({ trial, draw }) => scenarioExperiment(trial.named, draw));
      const schedules = new Map(trials.flatMap((trial) => [...trial.schedules]));
      const sides: RecordedOutcome[][] = [];
      const evaluation = { backend, experiments, schedules, controls, seed, signal };
      for await (const outcomes of evaluator.evaluateEach([candidate, baseline], evaluation)) sides.push(outcomes);
      budget.spend(packetsPerBatch);
      for (const [index, { trial }] of wanted.entries()) {
        const [own, other] = [sides[0]![index]!, sides[1]![index]!];
        trial.paired.candidate.push(own);
        trial.paired.baseline.push(other);
        budget.spend(costOf(trial.point, own) + costOf(trial.point, other));
      }
    },

    async compare({ point, named, schedules }, seed) {
      const set = { scenarios: [named], schedules };
      const { scenarios } = await compareControllers(evaluator, settings, set, { seed, controls, margins, signal });
      const judged = scenarios[0]!;
      budget.spend(
        2 * packetsPerBatch + (judged.failure?.kind === 'hung' ? packetsPerHang : 2 * judged.runs * packetsOf(point)),
      );
      return judged;
    },
  };
}
