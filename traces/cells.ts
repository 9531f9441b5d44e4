import { CsvError, parse } from 'csv-parse/sync';
import { UserError } from '../campaign/user-error.ts';
import { isClockTime } from './clock.ts';
import type { Place } from './message.ts';
import { looksLikeNumber } from './numbers.ts';

export interface Row extends Place {
  cells: string[];
  /** It lacked a cell, and nothing showed which, so those that could be in either column were emptied. */
  hasLostCells?: boolean;
}

const sampleLines = 32;

/** Splits lines into trimmed cells at whatever separates them in this file. Lines with no text give no row. */
export function splitCells(lines: string[], file: string, delimiter: string = delimiterOf(lines)): Row[] {
  const split = (line: string): string[] =>
    delimiter === ' ' || (delimiter === '\t' && !line.includes('\t')) ? splitAtBlanks(line) : line.split(delimiter);
  const rows =
    delimiter !== ' ' && lines.some((line) => line.includes('"'))
      ? splitQuoted(lines, delimiter, file)
      : lines.map((line, index) => ({ line: index + 1, cells: split(line) }));
  for (const row of rows) row.cells = row.cells.map((cell) => cell.trim());
  return rows.filter((row) => row.cells.some((cell) => cell !== ''));
}

/** Evenly spaced items up to the last, so that a long preamble does not outvote the body. */
export function evenSample<T>(items: T[]): T[] {
  const step = Math.ceil(items.length / sampleLines);
  return items.filter((_, index) => (items.length - 1 - index) % step === 0);
}

/** A space stands for any run of blanks. */
export function delimiterOf(all: string[]): string {
  const filled = evenSample(all.filter((line) => /[^\s,;]/.test(line)));
  const numeric = filled.filter((line) => /\d/.test(line));
  const sample = numeric.length > 0 ? numeric : filled;
  const lines = sample.map((line) => line.replace(/"[^"]*"/g, 'quoted'));
  const last = lines.at(-1) ?? '';
  const most = (holds: (line: string) => boolean): boolean =>
    lines.filter(holds).length + (holds(last) ? 0.5 : 0) > lines.length / 2;
  const marked = [';', '|'].find((mark) => most((line) => line.includes(mark)));
  if (marked && !most((line) => line.includes('\t'))) return marked;
  if (most((line) => /[^\s,]\s?\t/.test(line.slice(0, 1000)))) return isPadded(lines) ? ' ' : '\t';
  return most(hasSeparatingComma) ? ',' : ' ';
}

/** Tabs that only line columns up come in varying numbers. */
function isPadded(lines: string[]): boolean {
  const doubled = lines.filter((line) => line.trim().includes('\t\t'));
  return doubled.length > 0 && new Set(lines.map((line) => splitAtBlanks(line).length)).size === 1;
}

/** In `0,5 1,25` the commas are decimal. */
function hasSeparatingComma(line: string): boolean {
  if (!line.includes(',')) return false;
  // A time that spells its month out has blanks of its own.
  const [time = '', ...rest] = line.trim().split(',');
  if (/[a-z]{3}/i.test(time) && isClockTime(time) && !/\s/.test(rest.join())) return true;
  const words = splitAtBlanks(line);
  const decimal = (word: string): boolean => (looksLikeNumber(word) && !word.endsWith(',')) || isClockTime(word);
  return words.length < 2 || !words.every((word) => !word.includes(',') || decimal(word));
}

/** Keeps together what belongs together: a date and its time, `9:15 PM`, `rate (Mbps)`. */
function splitAtBlanks(line: string): string[] {
  const cells: string[] = [];
  let previous = '';
  for (const word of line.match(/"[^"]*"|\S+/g) ?? []) {
    const isTimeOfDate = /^\d\d?:\d\d/.test(word) && /^\d+[-./]\d+[-./]\d+$/.test(previous);
    if (cells.length > 0 && (isTimeOfDate || /^([([]|[AP]M\b|UTC\b)/i.test(word))) cells.push(`${cells.pop()} ${word}`);
    else cells.push(word.replace(/^"(.*)"$/, '$1'));
    previous = word;
  }
  return cells;
}

function splitQuoted(lines: string[], delimiter: string, file: string): Row[] {
  const rows: Row[] = [];
  try {
    parse(lines.join('\n'), {
      delimiter,
      record_delimiter: '\n',
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
      ltrim: delimiter !== '\t',
      on_record: (cells: string[], context) => void rows.push({ line: context.lines, cells }),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = (rows.at(-1)?.line ?? 0) + 1;
    throw new UserError(`${file}, line ${line}: a quotation mark is not closed. Close it or remove it.`);
  }
  return rows;
}
