import { metricNames, metricOf } from '../campaign/outcome.ts';
import type { PatchRow } from '../evaluation/patches.ts';
import { signed } from '../report/figures.ts';
import { metricCell, metricHead } from '../report/metric-columns.ts';
import { meanOf } from '../statistics/mean.ts';
import { printLine, printTable } from './output.ts';

const maxListedConditions = 40;

/** For people: each condition if there are few, then each candidate's means, then what went wrong. */
export function printEvalSummary(byCandidate: PatchRow[][]): void {
  const all = byCandidate.flat();
  const shown = metricNames.filter((name) => metricOf(name).better !== 'neither' && all.some((row) => name in row));
  const figureHeads = ['utility', ...shown.map(metricHead)];
  const meanCells = (rows: PatchRow[]): string[] => [
    signed(meanOf(rows.map(({ utility }) => utility))),
    ...shown.map((name) => metricCell(name, meanOf(rows.map((row) => row[name])))),
  ];
  if (all.length <= maxListedConditions) {
    const cells = all.map((row) => [row.candidate, row.trace, row.queueBytes, row.status, ...meanCells([row])]);
    printTable(['candidate', 'trace', 'queue', 'status', ...figureHeads], cells);
    printLine('');
  }
  const okOf = (rows: PatchRow[]): string => `${rows.filter(({ status }) => status === 'ok').length} of ${rows.length}`;
  printTable(
    ['mean of', 'ok', ...figureHeads],
    byCandidate.map((rows) => [rows[0]?.candidate ?? '', okOf(rows), ...meanCells(rows)]),
  );
  for (const rows of byCandidate) {
    const failed = rows.find(({ status }) => status !== 'ok');
    const where = failed?.packets === null ? '' : ` on ${failed?.trace}`;
    if (failed) printLine(`${failed.candidate}: ${failed.status}${where}: ${failed.reason}`);
  }
}
