import type { BackendName } from '../../campaign/schema.ts';
import type { ScenarioSet } from '../../scenarios/scenario.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { backends } from '../backends/index.ts';
import type { Controller, Evaluation } from '../evaluation.ts';
import type { Evaluator } from '../evaluator.ts';
import type { RecordedOutcome } from '../outcome.ts';
import { checksOf } from './checks.ts';
import type { Comparison, ScenarioComparison } from './comparison.ts';
import { type Judgement, judgeOutcomes, minRunsForRegression, type Paired } from './judge.ts';
import { affordableRuns, defaultMaxRuns, looksUpTo, withinBudget } from './looks.ts';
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
  /**
   * The most runs of one scenario on each side, whatever they cost. By default there is a budget of packets too. Under
   * `minRunsForRegression`, only a crash or the like can fail.
   */
  maxRuns?: number;
  /** The number of comparisons, this one among them, whose intervals must hold together. Defaults to 1. */
  comparisons?: number;
  /** `look` counts from 1, and each has fewer scenarios and more seeds. */
  onProgress?(measured: number, of: number, look: number): void;
}

/** In margins. */
const suspectHarm = 2;

const packetsOf = (outcomes: RecordedOutcome[]): number => outcomes.reduce((sum, { packets }) => sum + packets, 0);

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
  const outcomes = new Map<string, Paired<RecordedOutcome>>(
    scenarios.map(({ name }) => [name, { candidate: [], baseline: [] }]),
  );
  const judged = new Map<string, ScenarioComparison>();

  let open = scenarios;
  for (const [look, runs] of looks.entries()) {
    const done = looks[look - 1] ?? 0;
    const more = runs - done;
    const experiments = open.flatMap((named) =>
      Array.from({ length: more }, (_, index) => scenarioExperiment(named, done + index)),
    );
    const progress = (measured: number, of: number): void => onProgress?.(measured, of, look + 1);
    const evaluation = { ...settings, backend, experiments, schedules, onProgress: progress };
    const sides: (keyof Contestants)[] = ['candidate', 'baseline'];
    for await (const measured of evaluator.evaluateEach([candidate, baseline], evaluation)) {
      const side = sides.shift()!;
      for (const [place, { name }] of open.entries())
        outcomes.get(name)![side].push(...measured.slice(place * more, (place + 1) * more));
    }
    const unsettled = open.flatMap((named) => {
      const paired = outcomes.get(named.name)!;
      const packetsPerRun = Math.round(packetsOf(paired.baseline) / runs);
      const judge = (looksWorse: boolean): Judgement =>
        judgeOutcomes(named, paired, {
          margins,
          chances,
          maxRuns: maxRuns ?? affordableRuns(looks, packetsPerRun, looksWorse),
        });
      const first = judge(false);
      const { comparison, isOpen } =
        first.comparison.state === 'unclear' && first.comparison.harm > suspectHarm ? judge(true) : first;
      judged.set(named.name, { ...comparison, packetsPerRun });
      return isOpen ? judged.get(named.name)! : [];
    });
    const all = [...judged.values()];
    // Each further hang would cost the whole limit of CPU time, and the verdict is in.
    if (unsettled.length === 0 || all.some(({ failure }) => failure?.kind === 'hung')) break;
    const served = maxRuns ? unsettled : withinBudget(unsettled, all, looks[look + 1]!);
    open = open.filter(({ name }) => served.includes(judged.get(name)!));
  }
  const packets = packetsOf([...outcomes.values()].flatMap((paired) => [...paired.candidate, ...paired.baseline]));
  return {
    ...verdictOn([...judged.values()]),
    seed: settings.seed,
    backend: backendName,
    margins,
    comparisons,
    packets,
  };
}
