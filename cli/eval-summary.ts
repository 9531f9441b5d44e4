import { type DomainWeights, meanOver } from '../campaign/domains.ts';
import { metricNames, metricOf } from '../campaign/outcome.ts';
import { lossPercent } from '../campaign/setup.ts';
import type { PatchRow } from '../evaluation/patches.ts';
import { signed } from '../report/figures.ts';
import { metricCell, metricHead } from '../report/metric-columns.ts';
import { printLine, printTable } from './output.ts';

const maxListedConditions = 40;

/** What tells one condition from another. A column that is `always` shown stays even where all rows agree in it. */
const conditionColumns: { head: string; always?: true; cell(row: PatchRow): string | number }[] = [
  { head: 'domain', cell: ({ domain }) => domain },
  { head: 'trace', always: true, cell: ({ trace }) => trace },
  { head: 'RTT, ms', cell: ({ rttMs }) => rttMs },
  { head: 'random loss', cell: ({ randomLoss }) => lossPercent(randomLoss) },
  { head: 'queue', always: true, cell: ({ queueBytes }) => queueBytes },
];

/** For people: each condition if there are few, then each candidate's means, then what went wrong. */
export function printEvalSummary(byCandidate: PatchRow[][], weights?: DomainWeights): void {
  const all = byCandidate.flat();
  const shown = metricNames.filter((name) => metricOf(name).better !== 'neither' && all.some((row) => name in row));
  const figureHeads = ['utility', ...shown.map(metricHead)];
  const meanCells = (rows: PatchRow[], weighted?: DomainWeights): string[] => [
    signed(
      meanOver(
        weighted,
        rows,
        rows.map(({ utility }) => utility),
      ),
    ),
    ...shown.map((name) =>
      metricCell(
        name,
        meanOver(
          weighted,
          rows,
          rows.map((row) => row[name]),
        ),
      ),
    ),
  ];
  if (all.length <= maxListedConditions) {
    const columns = conditionColumns.filter(({ always, cell }) => always || new Set(all.map(cell)).size > 1);
    const cells = all.map((row) => [
      row.candidate,
      ...columns.map(({ cell }) => cell(row)),
      row.status,
      ...meanCells([row]),
    ]);
    printTable(['candidate', ...columns.map(({ head }) => head), 'status', ...figureHeads], cells);
    printLine('');
  }
  const okOf = (rows: PatchRow[]): string => `${rows.filter(({ status }) => status === 'ok').length} of ${rows.length}`;
  printTable(
    ['mean of', 'ok', ...figureHeads],
    byCandidate.map((rows) => [rows[0]?.candidate ?? '', okOf(rows), ...meanCells(rows, weights)]),
  );
  for (const rows of byCandidate) {
    const failed = rows.find(({ status }) => status !== 'ok');
    const where = failed?.packets === null ? '' : ` on ${failed?.trace}`;
    if (failed) printLine(`${failed.candidate}: ${failed.status}${where}: ${failed.reason}`);
  }
}
