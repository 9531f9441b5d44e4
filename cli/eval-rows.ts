import type { Evaluated } from '../evaluation/evaluate.ts';
import type { Link } from '../evaluation/run.ts';
import { meanOf } from '../statistics/mean.ts';
import type { Rejection } from '../campaign/source.ts';
import { utility } from '../statistics/utility.ts';
import { counted, fixed, percent, signed } from '../report/figures.ts';
import { printLine, printTable } from './output.ts';

const figures = [
  'throughputKbps',
  'latencyMs',
  'utility',
  'lossRate',
  'linkUse',
  'queueDelayP95Ms',
  'packets',
] as const;
type Figure = (typeof figures)[number];

export interface EvalRow extends Record<Figure, number | null> {
  candidate: string;
  trace: string;
  queueBytes: number;
  status: string;
  reason: string | null;
}

const noFigures = Object.fromEntries(figures.map((figure) => [figure, null])) as Record<Figure, null>;
const maxListedConditions = 40;

export function rowsOf(
  candidate: string,
  links: Link[],
  results: (Evaluated | Rejection)[],
  stock: Evaluated[],
  latencyWeight: number,
): EvalRow[] {
  return links.flatMap(({ condition: { trace, queueBytes } }, index) => {
    const [result, baseline] = [results[index], stock[index]];
    if (!result) return [];
    const row = { candidate, trace, queueBytes, status: result.status, ...noFigures, reason: result.reason };
    if (!('packets' in result)) return row;
    const { throughputKbps, latencyMs, lossRate, linkUse, queueDelayP95Ms, packets } = result;
    return {
      ...row,
      ...{ throughputKbps, latencyMs, lossRate, linkUse, queueDelayP95Ms, packets },
      utility: baseline && 'packets' in baseline ? utility(result, baseline, latencyWeight) : null,
    };
  });
}

const figureHeads = ['utility', 'kbps', 'latency ms', 'loss', 'link use', 'p95 queue ms'];

function meanCells(rows: EvalRow[]): string[] {
  const mean = (figure: Figure): number | null => meanOf(rows.map((row) => row[figure]));
  const kbps = mean('throughputKbps');
  const rates = [percent(mean('lossRate')), percent(mean('linkUse'))];
  return [
    signed(mean('utility')),
    kbps === null ? '-' : counted(kbps),
    fixed(mean('latencyMs'), 1),
    ...rates,
    fixed(mean('queueDelayP95Ms')),
  ];
}

/** For people: each condition if there are few, then each candidate's means, then what went wrong. */
export function printEvalSummary(byCandidate: EvalRow[][]): void {
  const all = byCandidate.flat();
  if (all.length <= maxListedConditions) {
    const cells = all.map((row) => [row.candidate, row.trace, row.queueBytes, row.status, ...meanCells([row])]);
    printTable(['candidate', 'trace', 'queue', 'status', ...figureHeads], cells);
    printLine('');
  }
  const okOf = (rows: EvalRow[]): string => `${rows.filter(({ status }) => status === 'ok').length} of ${rows.length}`;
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
