import { UserError } from '../campaign/user-error.ts';
import { delimiterOf, evenSample, splitCells, type Row } from './cells.ts';
import { withEmptyCells } from './empty-cells.ts';
import { alignedHeader, filledWidth, headerOf, isData, isFigure, isTotal, isValue, resemblesData } from './header.ts';

export interface Layout {
  /** The row of names above the data, if there is one. A row of numbers always counts as data. */
  header: Row | undefined;
  rows: Row[];
  /** How many cells a typical row fills. */
  width: number;
  /** The titles and comments above the data. */
  notes: string;
}

const maxLines = 2_000_000;

/** A comment (which `#N/A` is not), a Markdown fence, Excel's `sep=;`, or the end-of-file mark of DOS. */
// eslint-disable-next-line no-control-regex
export const notData = /^\s*("?(#(?!N\/A\b|[A-Z/0]{3,6}[!?])|\/\/|%|```)|"?sep=.?"?$|\x1a)/;

/** Finds the table in a text as people save it: any separator, with titles, comments and empty rows. */
export function layoutOf(text: string, file: string): Layout {
  const halfWidth = text.replace(/[\uff0b-\uff1a]+/g, (digits) => digits.normalize('NFKC'));
  const lines = halfWidth.split('\n', maxLines + 1);
  if (lines.length > maxLines) throw new UserError(`${file} has over ${maxLines} lines, the limit. Split it.`);
  const uncommented = lines.map((line) => (notData.test(line) ? '' : line.split(/\s#\s/, 1)[0]!));
  const delimiter = delimiterOf(uncommented);
  const all = withoutEmptyMargin(splitCells(uncommented, file, delimiter));
  const body = evenSample(all.filter((row) => row.cells.some(isValue)));
  const widths = (body.length > 0 ? body : all).map(filledWidth).sort((a, b) => a - b);
  const width = widths[widths.length >> 1] ?? 0;

  const start = firstDataRow(all, body, width);
  const above = all.slice(0, start < 0 ? all.length : start);
  const fits = (row: Row): boolean => filledWidth(row) >= Math.max(width / 2, Math.min(width, 2));
  const header = start < 0 ? above.find(fits) : headerOf(above.filter(fits));
  const firstLine = header?.line ?? all[start]?.line ?? 1;
  const notes = lines
    .slice(Math.max(0, firstLine - 21), firstLine - 1)
    .join('\n')
    .slice(-2000);
  const headerText = header?.cells.join();
  // Files that were joined end to end repeat their header.
  const repeatsHeader = (row: Row): boolean => row.cells[0] === header?.cells[0] && row.cells.join() === headerText;
  const rows = all.slice(start < 0 ? all.indexOf(header!) + 1 : start).filter((row) => !repeatsHeader(row));
  while (rows.length > 1 && isTotal(rows.at(-1)!)) rows.pop();
  const typical = rows.find((row) => filledWidth(row) === width);
  const names = header && typical ? alignedHeader(header, typical) : header;
  if (delimiter !== ' ') return { header: names, rows, width, notes };
  // Most rows may lack a cell, and then only the header and the others tell how many there are.
  const named = names?.cells.length ?? 0;
  const fullWidth = width > 1 && named > width && rows.some((row) => row.cells.length === named) ? named : width;
  return { header: names, rows: withEmptyCells(rows, uncommented, fullWidth), width: fullWidth, notes };
}

/** -1 when there is none. */
function firstDataRow(all: Row[], body: Row[], width: number): number {
  const leadsWithValue = body.filter((row) => isFigure(row.cells[0])).length * 2 >= body.length;
  const looksLikeData = (row: Row | undefined): boolean => !row || isData(row, width, leadsWithValue);
  // A title with figures in it looks like a damaged row, but has the header below it.
  const sure = all.findIndex(
    (row, index) => looksLikeData(row) && (!leadsWithValue || isValue(row.cells[0]!) || looksLikeData(all[index + 1])),
  );
  let start = sure;
  const isShortRow = (row: Row): boolean =>
    row.cells.length > 1 && row.cells.length < width && isValue(row.cells[0]!) && isValue(row.cells.at(-1)!);
  while (start > 0 && (resemblesData(all[start - 1]!, all[sure]!) || isShortRow(all[start - 1]!))) start--;
  return start;
}

/** A table in a spreadsheet need not start in the first column. */
function withoutEmptyMargin(rows: Row[]): Row[] {
  const indent = (row: Row): number => row.cells.findIndex((cell) => cell !== '');
  const margin = rows.reduce((least, row) => Math.min(least, indent(row)), Infinity);
  return margin === 0 ? rows : rows.map(({ line, cells }) => ({ line, cells: cells.slice(margin) }));
}
