import { readText } from '../../campaign/decode-text.ts';
import { splitCells, type Row } from '../../traces/cells.ts';
import { looksLikeNumber } from '../../traces/numbers.ts';
import { notData } from '../../traces/layout.ts';

export interface MatrixRow extends Row {
  /** Where each cell stands in the file, counted from 0. */
  columns: number[];
}

export type Refuse = (row: Row, cause: string) => never;

const maxBytes = 128 * 2 ** 20;

/** What people write above the candidates' names. */
export const namesHeading = /^(name|id|candidate|algorithm|algo|controller)s?([ _-]?(name|id))?$/i;

/** The rows with text, without comments, empty columns and the empty cells at their ends. */
export function readRows(path: string, what: string): MatrixRow[] {
  const lines = readText(path, what, maxBytes).split('\n');
  // `#12` is a candidate's name.
  const isComment = (line: string): boolean => (notData.test(line) && !/^"?#\d/.test(line)) || line.startsWith('```');
  const uncommented = lines.map((line) => (isComment(line) ? '' : line));
  const rows = splitCells(uncommented, path);
  const filled = new Set<number>();
  for (const { cells } of rows) cells.forEach((cell, column) => cell !== '' && filled.add(column));
  return rows.map(({ line, cells }) => {
    const end = cells.findLastIndex(Boolean) + 1;
    const columns = [...cells.keys()].filter((column) => column < end && filled.has(column));
    return { line, cells: columns.map((column) => cells[column]!), columns };
  });
}

/** Only rows too narrow to be part of the table are skipped as titles, so no candidate is lost in silence. */
export function findTable(all: MatrixRow[], refuse: Refuse): { header?: MatrixRow; rows: MatrixRow[]; width: number } {
  const widths = all.filter(holdsUtilities).map(({ cells }) => cells.length);
  const width = widths.sort((a, b) => a - b)[widths.length >> 1];
  if (width === undefined) return { rows: [], width: 0 };
  const start = all.findIndex((row) => row.cells.length >= width || holdsUtilities(row));
  const [first, ...rest] = all.slice(start) as [MatrixRow, ...MatrixRow[]];
  const corner = first.cells[0] ?? '';
  if (!holdsUtilities(first) || namesHeading.test(corner) || (corner === '' && numbersColumns(first))) {
    // Files that were joined end to end repeat their header.
    const rows = rest.filter(({ cells }) => cells[0] !== corner || cells.join() !== first.cells.join());
    return { header: first, rows, width: Math.max(width, first.cells.length) };
  }
  if (width > 3 && rest.length > 0 && numbersColumns(first) && !rest.some(numbersColumns)) {
    refuse(first, 'this may be a header or a candidate. Start a header with "name", or add one above a candidate');
  }
  // R leaves out the header's corner cell.
  const above = all[start - 1];
  const header = width > 2 && above?.cells.length === width - 1 ? { ...above, cells: ['', ...above.cells] } : undefined;
  return { header, rows: [first, ...rest], width };
}

/** Names a cell's column as the file counts it, empty columns included. */
export function columnName({ columns }: MatrixRow, cell: number): string {
  return `column ${(columns[cell] ?? columns.at(-1)! + cell - columns.length + 1) + 1}`;
}

function holdsUtilities({ cells }: Row): boolean {
  const values = cells.slice(1).filter((cell) => cell !== '');
  const numbers = values.filter((cell) => looksLikeNumber(cell) || /^(#?n\/?a|nan|null|-?inf(inity)?)$/i.test(cell));
  return numbers.length > 0 && numbers.length * 2 >= values.length;
}

function numbersColumns({ cells }: Row): boolean {
  const values = cells.slice(1);
  return values.every((cell) => /^\d+$/.test(cell)) && new Set(values).size === values.length;
}
