import type { InsertObject } from 'kysely';
import type { Database, Tables } from './tables.ts';

/** Few enough rows for one statement in either database. */
export function* inChunks<T>(rows: readonly T[], size = 500): Generator<T[]> {
  for (let start = 0; start < rows.length; start += size) yield rows.slice(start, start + size);
}

/** A row whose key is taken is left out, so a retried activity changes nothing. */
export async function insertNew<Table extends keyof Tables>(
  db: Database,
  table: Table,
  rows: InsertObject<Tables, Table>[],
): Promise<void> {
  for (const chunk of inChunks(rows)) {
    await db
      .insertInto(table)
      .values(chunk)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

/** PostgreSQL's text cannot hold NUL. */
export function storable(text: string): string {
  return text.replaceAll('\0', '\ufffd');
}

/** Turns the named fields into JSON text. Null and absent ones stay so. */
export function withJson<Row extends object, Column extends string>(
  row: Row,
  columns: readonly Column[],
): Omit<Row, Column> & Partial<Record<Column, string>> {
  const present = Object.entries(row).filter(([key, value]) => columns.includes(key as Column) && value);
  return { ...row, ...Object.fromEntries(present.map(([key, value]) => [key, JSON.stringify(value)])) };
}

export function fromJson<T>(json: string | null): T | null {
  return json === null ? null : (JSON.parse(json) as T);
}
