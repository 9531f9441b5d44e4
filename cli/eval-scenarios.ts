import type { Patch } from '../evaluation/patch-outcomes.ts';
import { measureScenarios, type ScenarioSettings } from '../evaluation/scenario-rows.ts';
import type { OutputFlags } from './eval.ts';
import { liveLine } from './live-line.ts';
import { printJson } from './output.ts';
import { postponeOptimizing } from './postpone-optimizing.ts';
import { printScenarioRows } from './print-scenario-rows.ts';
import { chosenScenarios, type ScenarioSourceFlags } from './scenario-source.ts';

export async function evalScenarios(
  patches: Patch[],
  { json, plot, record, ...settings }: ScenarioSettings & ScenarioSourceFlags & OutputFlags,
): Promise<void> {
  const line = liveLine();
  const set = chosenScenarios(settings, line.notice);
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
