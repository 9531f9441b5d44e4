import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { exportCandidate } from '../evaluation/export/export.ts';
import { homeFolder } from '../store/home.ts';
import { campaignStatus } from '../store/status.ts';
import type { Database } from '../store/tables.ts';
import { printJson, printNotice, printPath } from './output.ts';
import { printWarnings } from './print-export.ts';
import { printStatus } from './print-status.ts';

async function writePatch(db: Database, name: string, id: string): Promise<string> {
  const exported = await exportCandidate(db, name, { id }, printNotice);
  const path = join(homeFolder(), 'patches', `${name}-${exported.id}.patch`);
  await mkdir(join(homeFolder(), 'patches'), { recursive: true });
  await writeFile(path, exported.patch);
  printWarnings(exported);
  return path;
}

/** The result is safe in the store, so a report that cannot be written does not fail the campaign. */
async function tryReport(db: Database, name: string): Promise<string | null> {
  try {
    const { writeReport } = await import('../report/report.ts');
    return await writeReport(db, name, printNotice);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    printNotice(`The report could not be written: ${reason}\n\`ccforge report ${name} -o FILE\` tries again.`);
    return null;
  }
}

/** How `run` ends: the status, then the paths of the best patch and of the report. */
export async function printResult(db: Database, name: string, json?: boolean): Promise<void> {
  const status = await campaignStatus(db, name);
  if (status.state === 'failed') process.exitCode = 1;
  if (!json) printStatus(status);
  const patch = status.best && (await writePatch(db, name, status.best.id));
  if (patch && !json) printPath('Patch', patch);
  const report = await tryReport(db, name);
  if (json) printJson({ ...status, patch, report });
  else if (report) printPath('Report', report);
}
