import type { Patch } from '../evaluation/patch-outcomes.ts';
import { measureScenarios, type ScenarioSettings } from '../evaluation/scenario-rows.ts';
import { readScenarios } from '../scenarios/file/read.ts';
import type { OutputFlags } from './eval.ts';
import { liveLine } from './live-line.ts';
import { only } from './only.ts';
import { printJson } from './output.ts';
import { postponeOptimizing } from './postpone-optimizing.ts';
import { printScenarioRows } from './print-scenario-rows.ts';

export async function evalScenarios(
  patches: Patch[],
  path: string,
  { json, plot, record, only: names, ...settings }: ScenarioSettings & OutputFlags,
): Promise<void> {
  const line = liveLine();
  const { scenarios, schedules } = readScenarios(path, line.notice);
  const set = { scenarios: only(names, scenarios, ({ name }) => name), schedules };
  postponeOptimizing();
  const onProgress = (measured: number, of: number): void => line.show(`measured ${measured} of ${of}`);
  const results = [];
  for await (const result of measureScenarios(patches, set, settings, { notify: line.notice, onProgress })) {
    line.close();
    if (json) result.rows.forEach(printJson);
    results.push(result);
  }
  if (!json) printScenarioRows(results.map(({ rows }) => rows));
  if (plot) await (await import('./eval-recordings.ts')).plotScenarios(plot, results);
  if (record) await (await import('./eval-recordings.ts')).writeRecordings(record, results);
}
