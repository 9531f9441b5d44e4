import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { CampaignStatus } from '../campaign/progress.ts';
import { campaignFinds, writeFinds } from '../evaluation/export/counterexamples.ts';
import { exportCandidate } from '../evaluation/export/export.ts';
import { getCampaign } from '../store/campaigns.ts';
import { homeFolder } from '../store/home.ts';
import { campaignStatus } from '../store/status.ts';
import type { Database } from '../store/tables.ts';
import { commandLine } from './compare-replay.ts';
import { printJson, printLine, printNotice, printPath, shownPath } from './output.ts';
import { printWarnings } from './print-export.ts';
import { printList } from './print-requirements.ts';
import { printStatus } from './print-status.ts';

async function writePatch(db: Database, name: string, id: string): Promise<string> {
  const exported = await exportCandidate(db, name, { id }, printNotice);
  const path = join(homeFolder(), 'patches', `${name}-${exported.id}.patch`);
  await mkdir(join(homeFolder(), 'patches'), { recursive: true });
  await writeFile(path, exported.patch);
  printWarnings(exported);
  return path;
}

/** Null if the campaign has none. */
async function writeCounterexamples(db: Database, name: string): Promise<string | null> {
  const [finds, path] = [await campaignFinds(db, name), join(homeFolder(), 'patches', `${name}-counterexamples.yaml`)];
  if (finds.length === 0) return null;
  writeFinds(path, name, finds);
  return path;
}

async function printReplay(db: Database, name: string, scenarios: string, candidate: string): Promise<void> {
  const { target } = (await getCampaign(db, name)).config;
  const flags = { scenarios: shownPath(scenarios), target: target === 'bbr' ? undefined : target };
  printLine(`Replay the counterexamples: ${commandLine('compare', [candidate], flags)}`);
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

/** A gain in the utility can hide a loss in one figure, or in one domain. */
async function printRegressions(db: Database, status: CampaignStatus): Promise<void> {
  const { verdictRegressions } = await import('../report/report.ts');
  const details = await verdictRegressions(db, status);
  if (details.length > 0) printList("On the campaign's own conditions, the winner is also worse than stock:", details);
}

/** How `run` ends: the status, then the paths of the best patch, the counterexamples and the report. */
export async function printResult(db: Database, name: string, json?: boolean): Promise<void> {
  const status = await campaignStatus(db, name);
  if (status.state === 'failed') process.exitCode = 1;
  if (!json) printStatus(status);
  if (!json && status.verification?.winner) await printRegressions(db, status);
  const patch = status.best && (await writePatch(db, name, status.best.id));
  if (patch && !json) printPath('Patch', patch);
  const counterexamples = await writeCounterexamples(db, name);
  const leader = patch ? shownPath(patch) : status.ranking[0]?.id;
  if (counterexamples && !json) await printReplay(db, name, counterexamples, leader ?? 'stock');
  const report = await tryReport(db, name);
  if (json) printJson({ ...status, patch, counterexamples, report });
  else if (report) printPath('Report', report);
}
