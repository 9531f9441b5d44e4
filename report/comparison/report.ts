import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import type { Compared } from '../../evaluation/compare/compare-patches.ts';
import { sheet } from '../charts/sheet.ts';
import { fileNameOf } from '../file-name.ts';
import { reportFiles } from './files.ts';
import { comparisonPage } from './page.ts';
import { regressionsOf, type Replayable } from './regressions.ts';
import { comparisonSummary } from './summary.ts';
import type { Scope } from './wording.ts';

/** Writes `NAME.html`, `NAME.md` and the summary's plots in `NAME-plots/`, given the path of either file. */
export async function writeComparisonReport(
  path: string,
  compared: Compared,
  scenarios: Replayable[],
  scope: Scope,
  notify: Notify,
): Promise<{ page: string; summary: string; plotFolder?: string }> {
  const { dir, name } = parse(path);
  const { page, summary } = reportFiles(path);
  const regressions = await regressionsOf(compared, scenarios, notify);
  await mkdir(dirname(path), { recursive: true });
  const [plots, taken] = [new Map<string, string>(), new Set<string>()];
  for (const { name: scenario, charts } of regressions.filter((each) => each.charts.length > 0)) {
    const plot = `${name}-plots/${fileNameOf([scenario], taken)}.svg`;
    await mkdir(dirname(join(dir, plot)), { recursive: true });
    await writeFile(join(dir, plot), sheet(charts));
    plots.set(scenario, plot);
  }
  await writeFile(page, comparisonPage(compared.comparison, regressions, scope));
  await writeFile(summary, comparisonSummary(compared.comparison, regressions, plots, scope));
  return { page, summary, plotFolder: plots.size > 0 ? join(dir, `${name}-plots/`) : undefined };
}
