import type { BackendName } from '../../campaign/schema.ts';
import type { NamedScenario } from '../../scenarios/scenario.ts';
import { backends } from '../backends/index.ts';
import type { Evaluation } from '../evaluation.ts';
import type { Evaluator } from '../evaluator.ts';
import type { Schedules } from '../runs.ts';
import { checksOf } from './checks.ts';
import type { Comparison, ScenarioComparison } from './comparison.ts';
import { type Judgement, judgeOutcomes, minRunsForRegression } from './judge.ts';
import { affordableRuns, defaultMaxRuns, looksUpTo, withinBudget } from './looks.ts';
import { defaultMargins, type Margins } from './margins.ts';
import { type Contestants, packetsOf, PairedRuns } from './paired-runs.ts';
import { verdictOn } from './verdict.ts';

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

/** Runs both controllers on the same seeds, and doubles the seeds of each scenario for as long as its answer is open. */
export async function compareControllers(
  evaluator: Evaluator,
  contestants: Contestants,
  { scenarios, schedules }: { scenarios: NamedScenario[]; schedules: Schedules },
  { backend: backendName = 'virtual', margins = defaultMargins, maxRuns, onProgress, ...settings }: CompareSettings,
): Promise<Comparison> {
  const backend = backends[backendName];
  const looks = looksUpTo(maxRuns ?? defaultMaxRuns[backend.realTime ? 'realTime' : 'virtual']);
  const figures = scenarios.reduce((sum, { scenario }) => sum + checksOf(scenario).length, 0);
  const comparisons = figures * (settings.comparisons ?? 1);
  const chances = comparisons * Math.max(1, looks.filter((runs) => runs >= minRunsForRegression).length);
  const outcomes = new PairedRuns(evaluator, contestants);
  const judged = new Map<string, ScenarioComparison>();

  let open = scenarios;
  for (const [look, runs] of looks.entries()) {
    const progress = (measured: number, of: number): void => onProgress?.(measured, of, look + 1);
    await outcomes.extend(open, runs, { ...settings, backend, schedules, onProgress: progress });
    const unsettled = open.flatMap((named) => {
      const paired = outcomes.of(named);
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
  return {
    ...verdictOn([...judged.values()]),
    seed: settings.seed,
    backend: backendName,
    margins,
    comparisons,
    packets: outcomes.packets,
  };
}
