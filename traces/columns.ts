import { evenSample } from './cells.ts';
import { isMissing } from './header.ts';
import { quoted } from './message.ts';
import { looksLikeNumber } from './numbers.ts';
import { isUnit, unitBeside } from './rates.ts';
import type { Table } from './table.ts';
import type { TraceFile } from './trace-file.ts';
import { mbpsPerUnit, wordsOf } from './units.ts';

const rateName = /(rate|throughput|goodput|bandwidth|capacity)s?\b|\b(tput|thr?pu?t|bw)\b/;
const delayName = /\b(rtts?|ping|round.?trip|owd|one.?way|latency|delay)\b/;
const otherRate = /(loss|drop|error|retrans\w*|frame|sampl\w+|heart|cod\w+) ?rate/;

/** The column that the user chose for the rates or the times, counted from 0. */
export function chosenColumn(file: TraceFile, option: 'column' | 'timeColumn'): number | undefined {
  const column = file.options[option];
  if (column === undefined) return undefined;
  const { table } = file;
  const named = typeof column === 'string' ? table.columnNamed(column) : -1;
  const index = named < 0 && /^\d+$/.test(String(column)) ? Number(column) - 1 : named;
  if (index >= 0 && index < Math.max(table.width, table.header?.cells.length ?? 0)) return index;
  return file.refuse(`there is no column ${quoted(String(column))}. ${listColumns(table)}`, table.header);
}

export function listColumns(table: Table): string {
  if (!table.header) return `It has ${table.width} columns and no header, so count from 1`;
  return `Its columns are ${table.header.cells.slice(0, 30).map(quoted).join(', ')}`;
}

export function isNamedRate(table: Table, column: number): boolean {
  return isRateName(table.nameOf(column));
}

export function isRateName(name: string): boolean {
  const words = wordsOf(name);
  return mbpsPerUnit(name) !== undefined || (rateName.test(words) && !otherRate.test(words));
}

export const isDelayName = (name: string): boolean => delayName.test(wordsOf(name));

/** Refuses a column whose name says that it holds delays or lengths of time, unless the user gave it a rate's unit. */
export function refuseDelays(file: TraceFile, column: number): void {
  const name = file.table.nameOf(column);
  const words = wordsOf(name);
  const isAmount = /\/|\d|\b(per|bytes?|bits?|packets?|[kmg]i?b)\b/.test(words);
  const isTime = /\b[mun]?s(ec)?[)\]]?$/.test(words) && !isAmount;
  // A title above the rows may mention a delay too.
  const isDelay = isDelayName(name) && !name.includes(' ');
  if (file.options.unit !== undefined || isRateName(name) || !(isTime || isDelay)) return;
  const fix = 'A trace of delays goes under rttTrace in a scenario file';
  file.refuse(`by its name, ${quoted(name)} holds times and not rates. ${fix}`, file.table.header);
}

/** The only one of these columns, the only one of numbers, or the only one whose name or unit says that it is a rate. */
export function findRateColumn(file: TraceFile, columns: number[]): number {
  const { table } = file;
  const head = table.rows.slice(0, 20);
  const hasUnit = (column: number): boolean => {
    const row = head.find(({ cells }) => !isMissing(cells[column]));
    return !!row && !isUnit(row.cells[column]) && !!unitBeside(row, column);
  };
  // A rate may be missing for a while, and another column must not be taken for it meanwhile.
  const hasNumbers = (column: number): boolean =>
    (isNamedRate(table, column) ? [...head, ...evenSample(table.rows)] : head).some((row) =>
      looksLikeNumber(row.cells[column] ?? ''),
    );
  const numeric = columns.filter((column) => hasUnit(column) || hasNumbers(column));
  const named = numeric.filter((column) => hasUnit(column) || isNamedRate(table, column));
  const isEmptyRate = (column: number): boolean =>
    isNamedRate(table, column) && table.rows.every((row) => isMissing(row.cells[column]));
  const empty = named.length === 0 ? columns.filter(isEmptyRate) : [];
  const only = [columns, empty, numeric, named].find((choices) => choices.length === 1)?.[0];
  if (only === undefined && numeric.length === 0) {
    file.refuse('no column holds rates. A trace needs a time and a rate on each line', head[0]);
  }
  return only ?? file.refuse(`name the column of rates (--column). ${listColumns(table)}`, table.header ?? head[0]);
}
