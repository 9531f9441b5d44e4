import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify/sync';

export type Row = (string | number | null | undefined)[];

/** A table's rows, the header first, in pages that fit in memory. */
export type Pages = AsyncGenerator<Row[]>;

// The library's own escape looks only at a cell's first character. But a spreadsheet may trim blanks, and one that
// expects semicolons or tabs also starts a cell after those and after a line break, whatever we have quoted.
const formulaStart = /(^|[;\t\n])(?=[ "]*[=+\-@\uff1d\uff0b\uff0d\uff20])/g;
const controls = /[^\P{Cc}\n\t]/gu;

function inertText(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(controls, '\ufffd').replace(formulaStart, "$1'");
}

export function writeTable(path: string, pages: Pages): Promise<void> {
  async function* texts(): AsyncGenerator<string> {
    // Quotes keep a reader that guesses the separator from taking another.
    for await (const rows of pages) yield stringify(rows, { cast: { string: inertText }, quoted_match: /[;|\t]/ });
  }
  return pipeline(texts, createWriteStream(path));
}
