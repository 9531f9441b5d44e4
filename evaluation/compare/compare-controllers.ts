import type { BackendName } from '../../campaign/schema.ts';
import type { ScenarioSet } from '../../scenarios/scenario.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { backends } from '../backends/index.ts';
import type { Controller, Evaluation } from '../evaluation.ts';
import type { Evaluator } from '../evaluator.ts';
import type { RecordedOutcome } from '../outcome.ts';
import { checksOf } from './checks.ts';
import type { Comparison, ScenarioComparison } from './comparison.ts';
import { judgeOutcomes, minRunsForRegression, type Paired } from './judge.ts';
import { defaultMargins, type Margins } from './margins.ts';
import { verdictOn } from './verdict.ts';

export interface Contestants {
  candidate: Controller;
  baseline: Controller;
}

export interface CompareSettings extends Pick<Evaluation, 'seed' | 'controls' | 'cache' | 'signal'> {
  /** Defaults to `virtual`. */
  backend?: BackendName;
  margins?: Margins;
  /** The most runs of one scenario on each side. Under `minRunsForRegression`, only a crash or the like can fail. */
  maxRuns?: number;
  /** The number of comparisons, this one among them, whose intervals must hold together. Defaults to 1. */
  comparisons?: number;
  /** `look` counts from 1, and each has fewer scenarios and more seeds. */
  onProgress?(measured: number, of: number, look: number): void;
}

const firstRuns = 5;
export const defaultMaxRuns = { virtual: 80, realTime: 20 };
/** A scenario whose runs have taken this many packets with the baseline gets no more than it needs to fail. */
const packetsPerScenario = 3e6;

/** The numbers of runs at which a scenario is judged. */
function looksUpTo(maxRuns: number): number[] {
  const looks: number[] = [];
  for (let runs = firstRuns; runs < maxRuns; runs *= 2) looks.push(runs);
  return [...looks, maxRuns];
}

const packetsOf = (outcomes: RecordedOutcome[]): number => outcomes.reduce((sum, { packets }) => sum + packets, 0);

/** The last look that a scenario can afford, by what its runs have cost so far. */
function affordableRuns(looks: number[], { baseline }: Paired<RecordedOutcome>): number {
  const runs = Math.max(
    minRunsForRegression,
    baseline.length,
    (packetsPerScenario * baseline.length) / packetsOf(baseline),
  );
  return looks.findLast((look) => look <= runs)!;
}

/** Runs both controllers on the same seeds, and doubles the seeds of each scenario for as long as its answer is open. */
export async function compareControllers(
  evaluator: Evaluator,
  { candidate, baseline }: Contestants,
  { scenarios, schedules }: ScenarioSet,
  { backend: backendName = 'virtual', margins = defaultMargins, maxRuns, onProgress, ...settings }: CompareSettings,
): Promise<Comparison> {
  const backend = backends[backendName];
  const looks = looksUpTo(maxRuns ?? defaultMaxRuns[backend.realTime ? 'realTime' : 'virtual']);
  const figures = scenarios.reduce((sum, { scenario }) => sum + checksOf(scenario).length, 0);
  const comparisons = figures * (settings.comparisons ?? 1);
  const chances = comparisons * Math.max(1, looks.filter((runs) => runs >= minRunsForRegression).length);
  const trials = scenarios.map((named) => ({
    named,
    paired: { candidate: [], baseline: [] } as Paired<RecordedOutcome>,
  }));
  const judged = new Map<string, ScenarioComparison>();

  let open = trials;
  for (const [look, runs] of looks.entries()) {
    const done = looks[look - 1] ?? 0;
    const experiments = open.flatMap(({ named }) =>
      Array.from({ length: runs - done }, (_, index) => scenarioExperiment(named, done + index)),
    );
    const progress = (measured: number, of: number): void => onProgress?.(measured, of, look + 1);
    const evaluation = { ...settings, backend, experiments, schedules, onProgress: progress };
    const sides: (keyof Contestants)[] = ['candidate', 'baseline'];
    for await (const outcomes of evaluator.evaluateEach([candidate, baseline], evaluation)) {
      const side = sides.shift()!;
      for (const [index, outcome] of outcomes.entries())
        open[Math.floor(index / (runs - done))]!.paired[side].push(outcome);
    }
    const stillOpen: typeof trials = [];
    for (const { named, paired } of open) {
      const standard = { margins, chances, maxRuns: affordableRuns(looks, paired) };
      const { comparison, isOpen } = judgeOutcomes(named, paired, standard);
      judged.set(named.name, { ...comparison, packetsPerRun: Math.round(packetsOf(paired.baseline) / runs) });
      if (isOpen) stillOpen.push({ named, paired });
    }
    open = stillOpen;
    // Each further hang would cost the whole limit of CPU time, and the verdict is in.
    if (open.length === 0 || [...judged.values()].some(({ failure }) => failure?.kind === 'hung')) break;
  }
  const packets = packetsOf(trials.flatMap(({ paired }) => [...paired.candidate, ...paired.baseline]));
  return {
    ...verdictOn([...judged.values()]),
    seed: settings.seed,
    backend: backendName,
    margins,
    comparisons,
    packets,
  };
}
