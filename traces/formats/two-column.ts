import { isClockTime } from '../clock.ts';
import { looksLikeNumber } from '../numbers.ts';
import { chosenColumn, isUnit, listColumns, readRates, unitBeside } from '../rates.ts';
import { holdSamples, readTimesMs } from '../times.ts';
import type { TraceFile } from '../trace-file.ts';
import { mbpsPerUnit, wordsOf } from '../units.ts';
import type { TraceFormat } from './format.ts';

const timeName = /\b((date|unix)?time(stamp)?|elapsed|epoch)\b|^(t|ts|m?s|secs?|(milli)?seconds?)( m?s| ?[([].*)?$/;
const indexName = /^(|index|idx|id|no\.?|nr\.?|row|unnamed: 0)$/i;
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

/** The first column, unless another is named as time or holds clock times. */
function findTimes(file: TraceFile, columns: number[]): number {
  const { header, rows } = file.table;
  const name = (column: number): string => header?.cells[column] ?? '';
  const cell = (column: number): string => rows[0]!.cells[column] ?? '';
  const first = (header && columns.length > 2 && indexName.test(name(0)) ? columns[1] : columns[0])!;
  // A title above a table with no header may mention time too, so the values must bear the name out.
  const advances = (column: number): boolean => {
    const values = rows.slice(0, 50).map((row) => Number(row.cells[column]?.replace(',', '.')));
    const signs = new Set(values.slice(1).map((value, index) => Math.sign(value - values[index]!)));
    return signs.has(1) !== signs.has(-1) || rows.length === 1;
  };
  const isNamedTime = (column: number): boolean =>
    timeName.test(wordsOf(name(column))) &&
    !mbpsPerUnit(name(column)) &&
    (isClockTime(cell(column)) || (looksLikeNumber(cell(column)) && (columns.length > 2 || advances(column))));
  const found = columns.find(isNamedTime) ?? columns.find((column) => isClockTime(cell(column)));
  if (found === undefined && !/\d/.test(name(first)) && mbpsPerUnit(name(first))) {
    file.refuse('no column is named as the time. Call it "time", or put it first', header);
  }
  return found ?? first;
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
