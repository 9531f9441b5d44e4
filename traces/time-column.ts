import { clockTimesMs, isClockTime } from './clock.ts';
import { isNamedRate, listColumns } from './columns.ts';
import { isMissing } from './header.ts';
import { parseNumber } from './numbers.ts';
import type { Table } from './table.ts';
import { medianStep, msPerEpochUnit } from './times.ts';
import type { TraceFile } from './trace-file.ts';
import { mbpsPerUnit, msPerUnit, wordsOf } from './units.ts';

const timeName = /\b((date|unix)?time(stamp)?s?|elapsed|epoch)\b|^(t|ts|m?s|secs?|(milli)?seconds?)( m?s| ?[([].*)?$/;
/** What else a time is called. It counts only for a column that advances. */
const looseTimeName =
  /(time|clock|stamp)\b|\b(wall|mono(tonic)?|start(ed)?|begin|from|end|offset|since|when|rel(ative)?|t|ts)\b/;
/** What has a unit of time, and is no point in time. */
const spanName = /\b(delay|dur\w*|delta|dt|jitter|owd|\w?rtt|ping|rto|wait|gap|len\w*|per)\b|\//;
const rowNumberName = /^#$|\b(seq\w*|samples?|index|idx|id|no|nr|num\w*|row|line|count(er)?|record|entry|n|i)\b/;
const indexName = /^(|index|idx|id|no\.?|nr\.?|row|unnamed: 0)$/i;
const counterName = /\b(seq\w*|samples?|index|idx|step|tick|interval|start|end|offset|secs?|seconds?|ms)\b/;
/** What may rise all along a recording, and is no time. */
const otherName = /\b(lat\w*|lon\w*|lng|alt\w*|dist\w*|odometer|speed|rtt|bytes|packets)\b/;
const rowsJudged = 1000;

/** How a column's values move from row to row. */
interface Trend {
  column: number;
  /** Its cells, as far as they are numbers or times. */
  values: number[];
  isClock: boolean;
  /** It keeps to one direction but for a stray row, as times do. */
  advances: boolean;
  /** It advances by the same step on every row. */
  counts: boolean;
  /** It is text or named as something else, stands still, or goes up and down all along. */
  isNoTime: boolean;
}

/** The column that is named as the time or holds clock times; else the first, unless another is plainly the time. */
export function findTimeColumn(file: TraceFile, columns: number[]): number {
  const { table } = file;
  const trends = columns.map((column) => trendOf(table, column));
  const isNamed = ({ column, values, isClock, advances }: Trend): boolean =>
    timeName.test(wordsOf(table.nameOf(column))) &&
    !mbpsPerUnit(table.nameOf(column)) &&
    values.length > 0 &&
    // A title above a table with no header may mention time too, so the values must bear the name out.
    (isClock || advances || columns.length > 2 || table.rows.length === 1);
  const evident = [...trends.filter(isNamed), ...trends.filter((trend) => trend.isClock)];
  const others = trends.filter((trend) => trend.advances && !trend.isNoTime && !isNamedRate(table, trend.column));
  const found =
    evident.find((trend) => trend.advances) ??
    others.find(({ column }) => isLooselyNamed(table.nameOf(column))) ??
    evident[0];
  if (found) return found.column;

  const skipsIndex = table.header && columns.length > 2 && indexName.test(table.nameOf(columns[0]!));
  const first = trends[skipsIndex ? 1 : 0]!;
  const isRate = !/\d/.test(table.nameOf(first.column)) && !!mbpsPerUnit(table.nameOf(first.column));
  const epoch = others.find(isEpoch);
  if (epoch && (isRate || first.isNoTime || (first.counts && !isEpoch(first)))) return epoch.column;

  const named = others.find(({ column }) => counterName.test(wordsOf(table.nameOf(column))));
  const counters = others.filter((trend) => trend.counts);
  const counter = named ?? counters.find(({ values }) => values[1]! - values[0]! === 1) ?? counters[0];
  // A column that numbers the runs rises too, but seldom.
  const numbersRuns = named?.counts && new Set(first.values).size * 2 <= first.values.length;
  if (counter && (isRate || first.isNoTime || numbersRuns)) return guessed(file, counter.column);

  const hasRivals = columns.length > 2 || others.length > 0 || first.values.length === 0;
  const isUnnamedInJson = file.json !== undefined && table.header !== undefined && !first.counts;
  if (isRate || isUnnamedInJson || (first.isNoTime && hasRivals)) {
    const fix = 'Name it (--time-column), or add one';
    file.refuse(`no column looks like the time. ${fix}. ${listColumns(table)}`, table.header);
  }
  const countsRows = first.counts && first.values.every(Number.isInteger);
  const isRowNumber = countsRows && rowNumberName.test(wordsOf(table.nameOf(first.column)));
  // Of two columns, the other one is the rate, however it moves.
  const mayBeRate = columns.length === 2 && file.options.column === undefined;
  const rival = mayBeRate ? undefined : others.find((trend) => trend !== first && trend.column > first.column);
  const isDoubtful = isRowNumber || (countsRows && rival) || (named && named !== first && !first.counts);
  return isDoubtful ? guessed(file, first.column, countsRows ? rival?.column : undefined) : first.column;
}

function isLooselyNamed(name: string): boolean {
  return !spanName.test(wordsOf(name)) && (looseTimeName.test(wordsOf(name)) || msPerUnit(name) !== undefined);
}

function guessed(file: TraceFile, column: number, rival?: number): number {
  const unit = file.options.timeUnit ? '' : ', or give its unit if that is not seconds (--time-unit)';
  const doubt =
    rival === undefined ? '' : `, though it may only count the rows, and ${file.table.describe(rival)} advances too`;
  file.warn(`taking ${file.table.describe(column)} as the time${doubt}. Name another (--time-column)${unit}`);
  return column;
}

function trendOf(table: Table, column: number): Trend {
  const { rows } = table;
  const cells = rows
    .slice(0, rowsJudged)
    .map((row) => row.cells[column] ?? '')
    .filter((cell) => !isMissing(cell));
  const isClock = isClockTime(cells[0] ?? '');
  const values = (isClock ? clockTimesMs(cells) : cells.map(roughValue)).filter(Number.isFinite);
  const steps = values.slice(1).map((value, index) => value - values[index]!);
  const [ups, downs] = [steps.filter((step) => step > 0).length, steps.filter((step) => step < 0).length];
  const [withTrend, against] = [Math.max(ups, downs), Math.min(ups, downs)];
  const changesLater = rows.length > rowsJudged && rows.at(-1)!.cells[column] !== cells[0];
  const advances = withTrend > 0 ? against * 10 <= withTrend : changesLater && values.length > 0;
  const counts = ups > 1 && steps.every((step) => Math.abs(step - steps[0]!) <= steps[0]! / 50);
  const isText = !cells.some((cell) => /^\W?\d/.test(cell)) && !isClock;
  const isNoTime =
    isText ||
    otherName.test(wordsOf(table.nameOf(column))) ||
    (!advances && steps.length > 0 && (withTrend === 0 || against >= 2));
  return { column, values, isClock, advances, counts, isNoTime };
}

/** A cell as a number that keeps its order: `12,5`, `12.5s`, `01:12`, or the start of `12.0-13.0`. */
function roughValue(cell: string): number {
  const bare = cell.replace(/(?<=\d)(:|\s?m?s$|\s?-\s?[\d.]+$)/g, '');
  const value = parseNumber(bare, '.');
  return Number.isNaN(value) ? parseNumber(bare, ',') : value;
}

/** A count of bytes may be as large as an epoch time, but does not rise by a sample's length. */
function isEpoch({ values }: Trend): boolean {
  return medianStep(values) * (msPerEpochUnit(values[0]!) ?? NaN) <= 60_000;
}
