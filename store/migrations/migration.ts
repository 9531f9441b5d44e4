import { sql } from '../kysely.ts';
import type { Database } from '../tables.ts';

export type Dialect = 'sqlite' | 'postgres';

/** One change of format, inside the upgrade's transaction. It must not lean on code that later versions may change. */
export type Migration = (change: Database, dialect: Dialect) => Promise<void>;

export async function runStatements(change: Database, statements: string[]): Promise<void> {
  for (const statement of statements) await sql.raw(statement).execute(change);
}
