import { evenSample, type Row } from './cells.ts';
import { fieldOf } from './json-fields.ts';
import type { Layout } from './layout.ts';

const maxColumns = 200;

/** JSON as a table: a list of records or of rows, or an object with a list for each column. */
export function jsonLayoutOf(json: unknown): Layout | undefined {
  if (Array.isArray(json)) return fromRecords(json);
  const lists = Object.entries(json as object).filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  if (lists.length === 1) return fromRecords(lists[0]![1]);
  const length = lists.reduce((most, [, values]) => Math.max(most, values.length), 0);
  const columns = lists.filter(([, values]) => values.length === length).slice(0, maxColumns);
  const entries = Array.from({ length }, (_, index) => columns.map(([, values]) => values[index]));
  return layout(
    columns.map(([name]) => name),
    entries,
  );
}

function fromRecords(records: unknown[]): Layout | undefined {
  const keysOf = (record: unknown): string[] => (typeof record === 'object' && record ? Object.keys(record) : []);
  const names = [...new Set([records[0], ...evenSample(records)].flatMap(keysOf))].slice(0, maxColumns);
  const table = layout(
    names,
    records.map((record) => names.map((name) => fieldOf(record, name))),
  );
  return table && Array.isArray(records[0]) ? { ...table, header: undefined } : table;
}

function layout(names: string[], entries: unknown[][]): Layout | undefined {
  if (names.length < 2 || entries.length === 0) return undefined;
  const cellOf = (value: unknown): string => (typeof value === 'object' ? '' : String(value ?? '').trim());
  const rows = entries.map((values, index): Row => ({ line: index + 1, noun: 'entry', cells: values.map(cellOf) }));
  return { header: { line: 0, cells: names }, rows, width: names.length, notes: '' };
}
