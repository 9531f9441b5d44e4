import type { Patch } from '../evaluation/patch-outcomes.ts';
import { measureScenarios, type ScenarioRow, type ScenarioSettings } from '../evaluation/scenario-rows.ts';
import { readScenarios } from '../scenarios/file/read.ts';
import { liveLine } from './live-line.ts';
import { printJson } from './output.ts';
import { postponeOptimizing } from './postpone-optimizing.ts';
import { printScenarioRows } from './print-scenario-rows.ts';

export async function evalScenarios(
  patches: Patch[],
  path: string,
  { json, ...settings }: ScenarioSettings & { json?: boolean },
): Promise<void> {
  const line = liveLine();
  const set = readScenarios(path, line.notice);
  postponeOptimizing();
  const onProgress = (measured: number, of: number): void => line.show(`measured ${measured} of ${of}`);
  const byCandidate: ScenarioRow[][] = [];
  for await (const rows of measureScenarios(patches, set, settings, { notify: line.notice, onProgress })) {
    line.close();
    if (json) rows.forEach(printJson);
    byCandidate.push(rows);
  }
  if (!json) printScenarioRows(byCandidate);
}
