import { type DomainWeights, meanOver, weightsOf } from '../campaign/domains.ts';
import { type MetricName, metrics, type Quantity } from '../campaign/metrics.ts';
import { metricNames, metricOf } from '../campaign/outcome.ts';
import type { ReadingName } from '../campaign/readings.ts';
import { exactPercent } from '../campaign/setup.ts';
import type { PatchRow } from '../evaluation/patches.ts';
import { flowMetrics, linkMetrics } from '../evaluation/scenario-metrics.ts';
import { signed } from '../report/figures.ts';
import { quantityCell, quantityHead } from '../report/metric-columns.ts';
import { withTail } from '../statistics/tail.ts';
import { printLine, printTable } from './output.ts';

/** How a campaign takes its mean, and the metrics that its terms and limits name. */
export interface SummaryAim {
  domains?: DomainWeights;
  tailWeight?: number;
  readings: ReadingName[];
}

const maxListedConditions = 40;

/** What tells one condition from another. A column that is `always` shown stays even where all rows agree in it. */
const conditionColumns: { head: string; always?: true; cell(row: PatchRow): string | number }[] = [
  { head: 'domain', cell: ({ domain }) => domain },
  { head: 'trace', always: true, cell: ({ trace }) => trace },
  { head: 'RTT, ms', cell: ({ rttMs }) => rttMs },
  { head: 'random loss', cell: ({ randomLoss }) => exactPercent(randomLoss) },
  { head: 'queue', always: true, cell: ({ queueBytes }) => queueBytes },
];

const quantities: Record<MetricName | ReadingName, Quantity> = { ...linkMetrics, ...flowMetrics, ...metrics };

/** For people: each condition if there are few, then each candidate's means, then what went wrong. */
export function printEvalSummary(byCandidate: PatchRow[][], aim: SummaryAim): void {
  const all = byCandidate.flat();
  const usual = metricNames.filter((name) => metricOf(name).better !== 'neither');
  const shown = [...new Set([...usual, ...aim.readings])].filter((name) => all.some((row) => name in row));
  const figureHeads = ['utility', ...shown.map((name) => quantityHead(quantities[name]))];
  const meanCells = (rows: PatchRow[], { domains, tailWeight }: Partial<SummaryAim> = {}): string[] => {
    const meanOf = (values: (number | null | undefined)[]): number | null => meanOver(domains, rows, values);
    const utilities = rows.map(({ utility }) => utility);
    return [
      signed(meanOf(withTail(utilities, weightsOf(domains, rows), tailWeight))),
      ...shown.map((name) => quantityCell(quantities[name], meanOf(rows.map((row) => row[name])))),
    ];
  };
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
    byCandidate.map((rows) => [rows[0]?.candidate ?? '', okOf(rows), ...meanCells(rows, aim)]),
  );
  for (const rows of byCandidate) {
    const failed = rows.find(({ status }) => status !== 'ok');
    const where = failed?.packets === null ? '' : ` on ${failed?.trace}`;
    if (failed) printLine(`${failed.candidate}: ${failed.status}${where}: ${failed.reason}`);
  }
}
