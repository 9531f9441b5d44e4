import { isClockTime } from '../clock.ts';
import { looksLikeNumber } from '../numbers.ts';
import { chosenColumn, isUnit, listColumns, readRates, unitBeside } from '../rates.ts';
import { holdSamples, readTimesMs } from '../times.ts';
import type { TraceFile } from '../trace-file.ts';
import { mbpsPerUnit, wordsOf } from '../units.ts';
import type { TraceFormat } from './format.ts';

const timeName = /\b((date|unix)?time(stamp)?|elapsed|epoch)\b|^(t|ts|m?s|secs?|(milli)?seconds?)\b/;
const rateName = /(rate|throughput|bandwidth|capacity)\b|\b(tput|bw)\b/;

/** A time and a rate on each row, alone or among other columns. */
export const twoColumn: TraceFormat = {
  name: 'two-column',
  options: ['column', 'unit'],
  recognises: ({ table }) => table.width >= 2,
  read(file) {
    const rows = file.dataRows;
    const chosen = chosenColumn(file);
    const columns = Array.from({ length: file.table.width }, (_, column) => column);
    const timeColumn = findTimes(
      file,
      columns.filter((column) => column !== chosen),
    );
    const timesMs = readTimesMs(file, rows, timeColumn);
    const rates = readRates(
      file,
      rows,
      chosen ??
        findRates(
          file,
          columns.filter((column) => column !== timeColumn),
        ),
    );
    // A decimal comma among separating commas would otherwise lose its fraction unseen.
    const width = file.table.header?.cells.length ?? columns.length;
    const longer = rows.find((row) => row.cells.slice(Math.max(width, 2)).some(looksLikeNumber));
    if (longer)
      file.refuse(`the row has more than ${width} columns. Look for a stray separator or decimal comma`, longer);
    return holdSamples(
      file,
      rows.map((row, index) => ({ row, timeMs: timesMs[index]!, mbps: rates[index]! })),
    );
  },
};

function findTimes({ table }: TraceFile, columns: number[]): number {
  const name = (column: number): string => table.header?.cells[column] ?? '';
  const cell = (column: number): string => table.rows[0]!.cells[column] ?? '';
  const isNamedTime = (column: number): boolean => timeName.test(wordsOf(name(column))) && !mbpsPerUnit(name(column));
  return (
    columns.find((column) => isNamedTime(column) && (looksLikeNumber(cell(column)) || isClockTime(cell(column)))) ??
    columns.find((column) => isClockTime(cell(column))) ??
    columns.find((column) => !mbpsPerUnit(name(column)) && !rateName.test(wordsOf(name(column)))) ??
    columns[0]!
  );
}

function findRates(file: TraceFile, columns: number[]): number {
  const { header, rows } = file.table;
  const name = (column: number): string => header?.cells[column] ?? '';
  const head = rows.slice(0, 20);
  const hasUnit = (column: number): boolean => !isUnit(head[0]!.cells[column]) && !!unitBeside(head[0]!, column);
  const numeric = columns.filter(
    (column) => hasUnit(column) || head.some((row) => looksLikeNumber(row.cells[column] ?? '')),
  );
  const named = numeric.filter(
    (column) => hasUnit(column) || mbpsPerUnit(name(column)) || rateName.test(wordsOf(name(column))),
  );
  const only = [columns, numeric, named].find((choices) => choices.length === 1)?.[0];
  return only ?? file.refuse(`name the column of rates (--column). ${listColumns(file)}`, header ?? rows[0]);
}
