import type { Notify } from '../../emulator/toolchain/cache.ts';
import type { Compared } from '../../evaluation/compare/compare-patches.ts';
import type { ScenarioComparison } from '../../evaluation/compare/comparison.ts';
import { Evaluator } from '../../evaluation/evaluator.ts';
import { recordRun } from '../../evaluation/time-series.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { runChart } from '../charts/run.ts';
import type { Markup } from '../page/markup.ts';

export interface Replayable extends ScenarioComparison {
  /** The command that takes its runs again. */
  replay: string;
}

/** A scenario that fails the candidate. */
export interface Regression extends Replayable {
  /** The baseline's run and the candidate's. A run that gives no figures has no chart. */
  charts: Markup[];
}

/** Each plot adds about a second and 200 kB. */
export const maxPlotted = 24;

async function chartsOf(evaluator: Evaluator, compared: Compared, regression: ScenarioComparison): Promise<Markup[]> {
  const { failure, metrics, name } = regression;
  if (failure && failure.kind !== 'stalled') return [];
  const draw = failure?.run ?? metrics[0]!.typicalRun;
  const { condition, runs } = scenarioExperiment(regression, draw);
  const sides = await Promise.all(
    (['baseline', 'candidate'] as const).map(async (side) => {
      const series = await recordRun(evaluator, compared[side], { condition, run: runs[0]! }, compared.settings);
      return typeof series === 'string' ? [] : [{ title: compared.comparison[side], series }];
    }),
  );
  const both = sides.flat().map(({ series }) => series);
  return Promise.all(
    sides.flat().map(({ title, series }) => runChart(title, `${name}, run ${draw + 1}`, series, both)),
  );
}

/** Worst first, with a typical run of each over time. */
export async function regressionsOf(
  compared: Compared,
  scenarios: Replayable[],
  notify: Notify,
): Promise<Regression[]> {
  const evaluator = new Evaluator({ notify });
  const regressions: Regression[] = [];
  for (const each of scenarios.filter(({ state }) => state === 'failed' || state === 'regression')) {
    const charts = regressions.length < maxPlotted ? await chartsOf(evaluator, compared, each) : [];
    regressions.push({ ...each, charts });
  }
  return regressions;
}
