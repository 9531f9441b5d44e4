import type { RateUnit, TimeUnit } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';
import { jsonStart, parseDocuments } from './json-documents.ts';
import { jsonLayoutOf } from './json-layout.ts';
import { layoutOf } from './layout.ts';
import { messageOf, type Place } from './message.ts';
import { Table, type Row } from './table.ts';

export type Warn = (message: string) => void;

/** What the user says about files that do not say it themselves. */
export interface ReadingOptions {
  /** The rate's column, by name or counted from 1. */
  column?: string | number;
  unit?: RateUnit;
  /** The time's column, by name or counted from 1. */
  timeColumn?: string | number;
  timeUnit?: TimeUnit;
}

export const readingOptions: (keyof ReadingOptions)[] = ['column', 'unit', 'timeColumn', 'timeUnit'];

/** Tables and JSON take many times their size in memory. */
const maxParsedMb = 32;

/** A trace's text, parsed at most once however many formats look at it. */
export class TraceFile {
  readonly path: string;
  readonly text: string;
  readonly options: ReadingOptions;
  /** Set by a format that took the rates as Mbps for want of a unit, and had no cause to warn of it. */
  isUnitAssumed = false;
  readonly #warn: Warn;
  #table: Table | undefined;
  #documents: unknown[] | undefined;

  constructor(path: string, text: string, options: ReadingOptions, warn: Warn) {
    this.path = path;
    this.text = text;
    this.options = options;
    this.#warn = warn;
  }

  get table(): Table {
    if (this.#table) return this.#table;
    const layout = this.json === undefined ? layoutOf(this.boundedText, this.path) : jsonLayoutOf(this.json);
    if (!layout) this.refuse('it is JSON, but holds no list of times and rates. Save it as a time and a rate a line');
    return (this.#table = new Table(layout, this.path));
  }

  /** The table's rows, of which there is at least one. */
  get dataRows(): Row[] {
    const { rows, header } = this.table;
    return rows.length > 0 ? rows : this.refuse('there are no rows of numbers below this line. Check the file', header);
  }

  /** The JSON documents in the file, which may follow a title or a tool's warnings. */
  get documents(): unknown[] {
    if (this.#documents) return this.#documents;
    const start = jsonStart(this.text);
    return (this.#documents = start < 0 ? [] : parseDocuments(this, start));
  }

  /** Undefined unless the file is JSON. Several documents, as in JSON Lines, are a list. */
  get json(): unknown {
    return this.documents.length > 1 ? this.documents : this.documents[0];
  }

  /** The text, for a format that holds it all in memory once parsed. */
  get boundedText(): string {
    if (this.text.length <= maxParsedMb * 2 ** 20) return this.text;
    return this.refuse(
      `it is larger than ${maxParsedMb} MB, the limit for every format but mahimahi's trace and log. Split it`,
    );
  }

  warn(cause: string, place?: Place): void {
    this.#warn(messageOf(this.path, cause, place));
  }

  refuse(cause: string, place?: Place): never {
    throw new UserError(messageOf(this.path, cause, place));
  }
}
