import { UserError } from '../campaign/user-error.ts';
import { evenSample, type Row } from './cells.ts';
import type { Layout } from './layout.ts';
import { messageOf, quoted } from './message.ts';
import { decimalMarkOf, looksLikeNumber, parseNumber, type DecimalMark } from './numbers.ts';

export type { Row };

/** Rows of cells, read by the name of their column and as numbers with either decimal mark. */
export class Table implements Layout {
  readonly file: string;
  readonly header: Row | undefined;
  readonly rows: Row[];
  readonly width: number;
  readonly notes: string;
  readonly #marks = new Map<number, DecimalMark | undefined>();

  constructor({ header, rows, width, notes }: Layout, file: string) {
    this.file = file;
    this.header = header;
    this.rows = rows;
    this.width = width;
    this.notes = notes;
  }

  /** Empty when the column has no name. */
  nameOf(column: number): string {
    return this.header?.cells[column] ?? '';
  }

  /** A column as messages call it. */
  describe(column: number): string {
    return `column ${this.nameOf(column) ? quoted(this.nameOf(column)) : column + 1}`;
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
    throw new UserError(messageOf(this.file, cause, row));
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
