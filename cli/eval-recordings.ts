import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Condition } from '../campaign/measurement.ts';
import type { Role } from '../campaign/metrics.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import type { PatchOutcomes } from '../evaluation/patch-outcomes.ts';
import { recordRun, type TimeSeries } from '../evaluation/time-series.ts';
import { runChart } from '../report/charts/run.ts';
import { sheet } from '../report/charts/sheet.ts';
import { writeTable } from '../report/csv/table.ts';
import { fileNameOf } from '../report/file-name.ts';
import { runPages } from '../report/run-csv.ts';
import { qlogOf } from '../report/run-qlog.ts';
import { countOf } from '../report/wording.ts';
import { liveLine } from './live-line.ts';
import { printNotice } from './output.ts';
import { writePlot } from './plot-file.ts';

/** One run that `eval` has measured. */
interface Replayable {
  candidate: string;
  /** Its scenario or condition. */
  place: string;
  /** Such as `download 2`. */
  run: string;
  record(): Promise<TimeSeries | undefined>;
}

const maxPlotted = 12;
const firstRun = 'run 1';

function placeOf({ domain, trace, rttMs, queueBytes, randomLoss }: Condition, role: Role): string {
  if (role === 'scenario') return trace;
  const [before, after] = [domain === 'traces' ? '' : `${domain} `, randomLoss ? ` ${randomLoss}loss` : ''];
  return `${before}${trace} ${rttMs}ms ${queueBytes}B${after}`;
}

/** A candidate is recorded up to its first hang, as each further one would cost the whole CPU limit. */
function replayablesOf({ name: candidate, built, outcomes, evaluation }: PatchOutcomes): Replayable[] {
  if (built.status !== 'ok') return [];
  const evaluator = new Evaluator({ notify: printNotice, jobs: 1 });
  const counts = new Map<string, number>();
  return evaluation.experiments.flatMap(({ condition, runs }, index) =>
    runs.flatMap((planned) => {
      const { role } = planned;
      const place = placeOf(condition, role);
      const number = (counts.get(`${role} ${place}`) ?? 0) + 1;
      counts.set(`${role} ${place}`, number);
      const run = `${role === 'scenario' || role === 'searched' ? 'run' : role} ${number}`;
      const record = async (): Promise<TimeSeries | undefined> => {
        const recorded = await recordRun(evaluator, built, { condition, run: planned }, evaluation);
        if (typeof recorded !== 'string') return recorded;
        printNotice(`There is no recording of ${candidate} on ${place}, ${run}. It ended as ${recorded}`);
        return undefined;
      };
      return ['hung', 'skipped'].includes(outcomes[index]!.status) ? [] : { candidate, place, run, record };
    }),
  );
}

/** Writes every run over time as CSV, as a plot and as qlog. */
export async function writeRecordings(folder: string, measured: PatchOutcomes[]): Promise<void> {
  await mkdir(folder, { recursive: true });
  const [runs, taken, line] = [measured.flatMap(replayablesOf), new Set<string>(), liveLine()];
  for (const { candidate, place, run, record } of runs) {
    const series = await record();
    if (!series) continue;
    const path = join(folder, fileNameOf([candidate, place, run], taken));
    await writeTable(`${path}.csv`, runPages(series));
    await writeFile(`${path}.svg`, sheet([await runChart(candidate, `${place}, ${run}`, series)]));
    await writeFile(`${path}.qlog`, qlogOf(`${candidate} on ${place}, ${run}`, series));
    line.show(`recorded ${taken.size} of ${runs.length}`);
  }
  line.close();
  printNotice(`Recorded ${countOf(taken.size, 'run')} in ${folder}`);
}

/** Draws the first run of each scenario, with the candidates side by side. */
export async function plotScenarios(path: string, measured: PatchOutcomes[]): Promise<void> {
  const firstRuns = measured.flatMap(replayablesOf).filter(({ run }) => run === firstRun);
  const runs = [...new Set(firstRuns.map(({ place }) => place))].flatMap((scenario) =>
    firstRuns.filter(({ place }) => place === scenario),
  );
  if (runs.length > maxPlotted)
    printNotice(`The plot shows the first ${maxPlotted} of ${runs.length} runs. --only chooses scenarios.`);
  const recorded: (Replayable & { series: TimeSeries })[] = [];
  for (const each of runs.slice(0, maxPlotted)) {
    const series = await each.record();
    if (series) recorded.push({ ...each, series });
  }
  const charts = await Promise.all(
    recorded.map(({ candidate, place, run, series }) => {
      const beside = recorded.flatMap((other) => (other.place === place ? other.series : []));
      return runChart(candidate, `${place}, ${run}`, series, beside);
    }),
  );
  if (charts.length > 0) await writePlot(path, charts, measured.length > 1 ? measured.length : undefined);
  else printNotice('There is no plot, as every run failed.');
}
