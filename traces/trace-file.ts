import type { RateUnit } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';
import { Table, type Row } from './table.ts';

export type Warn = (message: string) => void;

/** What the user says about files that do not say it themselves. */
export interface ReadingOptions {
  /** The rate's column, by name or counted from 1. */
  column?: string | number;
  unit?: RateUnit;
}

/** Tables and JSON take many times their size in memory. */
const maxParsedMb = 32;

/** A trace's text, parsed at most once however many formats look at it. */
export class TraceFile {
  readonly path: string;
  readonly text: string;
  readonly options: ReadingOptions;
  readonly #warn: Warn;
  #table: Table | undefined;
  #json: unknown;

  constructor(path: string, text: string, options: ReadingOptions, warn: Warn) {
    this.path = path;
    this.text = text;
    this.options = options;
    this.#warn = warn;
  }

  get table(): Table {
    if (this.json !== undefined)
      this.refuse("it is JSON, but neither iperf3's nor Sabre's. Save it as a time and a rate a line");
    return (this.#table ??= new Table(this.#textToParse, this.path));
  }

  /** The table's rows, of which there is at least one. */
  get dataRows(): Row[] {
    const { rows, header } = this.table;
    return rows.length > 0 ? rows : this.refuse('there are no rows of numbers below this line. Check the file', header);
  }

  /** Undefined unless the file is JSON, which may follow a title or a tool's warnings. */
  get json(): unknown {
    const start = this.text.slice(0, 4096).search(/^[ \t]*(\{\s*"|\[\s*\{)/m);
    if (start < 0 || this.#json !== undefined) return this.#json;
    const body = this.#textToParse.slice(start).trimEnd();
    try {
      return (this.#json = JSON.parse(body.replace(/```$/, '')));
    } catch (error) {
      const { message } = error as SyntaxError;
      // The parser gives either a position or an excerpt around the fault.
      const excerpt = /, \.\.\."(.*)"(\.\.\.)? is not valid/s.exec(message)?.[1];
      const offset = Number(/at position (\d+)/.exec(message)?.[1] ?? (message.includes('end of') ? Infinity : 0));
      const position = excerpt ? this.text.indexOf(excerpt, start) + excerpt.length / 2 : start + offset;
      const line = this.text.slice(0, position).split('\n').length;
      const cause = message.replace(/( at position|, \.*").*/s, '');
      return this.refuse(`the JSON is broken or cut short (${cause}). Correct it or save it again`, { line });
    }
  }

  warn(cause: string, row?: Pick<Row, 'line'>): void {
    this.#warn(this.#message(cause, row));
  }

  refuse(cause: string, row?: Pick<Row, 'line'>): never {
    throw new UserError(this.#message(cause, row));
  }

  get #textToParse(): string {
    if (this.text.length <= maxParsedMb * 2 ** 20) return this.text;
    return this.refuse(`it is larger than ${maxParsedMb} MB, the limit for every format but mahimahi's. Split it`);
  }

  #message(cause: string, row?: Pick<Row, 'line'>): string {
    return `${this.path}${row ? `, line ${row.line}` : ''}: ${cause}.`;
  }
}
