import { UserError } from '../campaign/user-error.ts';
import { evenSample, splitCells, type Row } from './cells.ts';
import { filledWidth, headerOf, isData, isTotal, isValue } from './header.ts';
import { decimalMarkOf, looksLikeNumber, parseNumber, type DecimalMark } from './numbers.ts';

export type { Row };

const maxLines = 2_000_000;

/** A comment (which `#N/A` is not), a Markdown fence, Excel's `sep=;`, or the end-of-file mark of DOS. */
// eslint-disable-next-line no-control-regex
export const notData = /^\s*("?(#(?!N\/A\b|[A-Z/0]{3,6}[!?])|\/\/|%|```)|"?sep=.?"?$|\x1a)/;

/** A delimited table as people save it: any separator or decimal mark, with titles, comments and empty rows. */
export class Table {
  readonly file: string;
  /** The row of names above the data, if there is one. A row of numbers always counts as data. */
  readonly header: Row | undefined;
  readonly rows: Row[];
  /** How many cells a typical row fills. */
  readonly width: number;
  /** The titles and comments above the data. */
  readonly notes: string;
  readonly #marks = new Map<number, DecimalMark | undefined>();

  constructor(text: string, file: string) {
    this.file = file;
    const halfWidth = text.replace(/[\uff0b-\uff1a]+/g, (digits) => digits.normalize('NFKC'));
    const lines = halfWidth.split('\n', maxLines + 1);
    if (lines.length > maxLines) throw new UserError(`${file} has over ${maxLines} lines, the limit. Split it.`);
    const uncommented = lines.map((line) => (notData.test(line) ? '' : line.split(/\s#\s/, 1)[0]!));
    const all = withoutEmptyMargin(splitCells(uncommented, file));
    const body = evenSample(all.filter((row) => row.cells.some(isValue)));
    const widths = (body.length > 0 ? body : all).map(filledWidth).sort((a, b) => a - b);
    this.width = widths[widths.length >> 1] ?? 0;

    const leadsWithValue = body.filter((row) => isValue(row.cells[0]!)).length * 2 >= body.length;
    const looksLikeData = (row: Row | undefined): boolean => !row || isData(row, this.width, leadsWithValue);
    // A title with figures in it looks like a damaged row, but has the header below it.
    const start = all.findIndex(
      (row, index) =>
        looksLikeData(row) && (!leadsWithValue || isValue(row.cells[0]!) || looksLikeData(all[index + 1])),
    );
    const above = all.slice(0, start < 0 ? all.length : start);
    const fits = (row: Row): boolean => filledWidth(row) >= Math.max(this.width / 2, Math.min(this.width, 2));
    this.header = start < 0 ? above.find(fits) : headerOf(above.filter(fits));
    const firstLine = this.header?.line ?? all[start]?.line ?? 1;
    this.notes = lines
      .slice(Math.max(0, firstLine - 21), firstLine - 1)
      .join('\n')
      .slice(-2000);
    const headerText = this.header?.cells.join();
    // Files that were joined end to end repeat their header.
    const repeatsHeader = (row: Row): boolean =>
      row.cells[0] === this.header?.cells[0] && row.cells.join() === headerText;
    this.rows = all.slice(start < 0 ? all.indexOf(this.header!) + 1 : start).filter((row) => !repeatsHeader(row));
    while (this.rows.length > 1 && isTotal(this.rows.at(-1)!)) this.rows.pop();
  }

  /** The column of this name, whatever its case, spacing or bracketed unit; -1 when there is none. */
  columnNamed(name: string): number {
    const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
    const names = this.header?.cells.map(plain) ?? [];
    const exact = names.indexOf(plain(name));
    return exact >= 0 ? exact : names.findIndex((own) => own.split(/[([]/, 1)[0] === plain(name));
  }

  /** The finite number in a cell, or in the given part of it. Columns count from 0. */
  number(row: Row, column: number, cell: string = row.cells[column] ?? ''): number {
    if (cell === '') this.refuse(row, `column ${column + 1} is empty. Fill it in or remove the row`);
    const mark = /[.,]/.test(cell) ? this.#markOf(column) : '.';
    if (mark === undefined && cell.includes(',') && looksLikeNumber(cell)) {
      this.refuse(row, `the comma in ${quoted(cell)} may mark decimals or thousands. Save it with no thousands marks`);
    }
    const value = parseNumber(cell, mark ?? '.');
    if (Number.isFinite(value)) return value;
    const mixed = Number.isNaN(value) && looksLikeNumber(cell);
    const cause = mixed ? 'has another decimal mark than the rest of its column' : 'is not a number';
    return this.refuse(row, `${quoted(cell)} in column ${column + 1} ${cause}. Correct it or remove the row`);
  }

  refuse(row: Row, cause: string): never {
    throw new UserError(`${this.file}, line ${row.line}: ${cause}.`);
  }

  #markOf(column: number): DecimalMark | undefined {
    if (!this.#marks.has(column)) {
      const numberPart = (cell: string): string => cell.replace(/ ?[a-z/]{1,12}$/i, '');
      const own = decimalMarkOf(this.rows.map((row) => numberPart(row.cells[column] ?? '')));
      this.#marks.set(column, own ?? decimalMarkOf(evenSample(this.rows).flatMap((row) => row.cells)));
    }
    return this.#marks.get(column);
  }
}

/** A piece of a file, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}

/** A table in a spreadsheet need not start in the first column. */
function withoutEmptyMargin(rows: Row[]): Row[] {
  const indent = (row: Row): number => row.cells.findIndex((cell) => cell !== '');
  const margin = rows.reduce((least, row) => Math.min(least, indent(row)), Infinity);
  return margin === 0 ? rows : rows.map(({ line, cells }) => ({ line, cells: cells.slice(margin) }));
}
