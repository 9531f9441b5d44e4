import { sql } from '../kysely.ts';
import { randomBytes } from 'node:crypto';
import { UserError } from '../../campaign/user-error.ts';
import type { Database } from '../tables.ts';
import { firstTables } from './1-tables.ts';
import { books } from './2-books.ts';
import { conversations } from './2-conversations.ts';
import { namedMetrics } from './2-metrics.ts';
import { repairHints } from './2-repair-hints.ts';
import { repairedScore } from './2-repaired.ts';
import { breaches } from './2-requirements.ts';
import { typedState } from './2-state.ts';
import type { Dialect, Migration } from './migration.ts';

/** What takes a store from each format to the next. Add to the end; a format that is released is never edited. */
const migrations: Migration[][] = [
  [firstTables],
  [typedState, books, namedMetrics, conversations, repairedScore, repairHints, breaches],
];

async function storedVersion(db: Database, dialect: Dialect): Promise<number> {
  const query =
    dialect === 'sqlite'
      ? sql`select 1 from sqlite_master where name = 'meta'`
      : sql`select 1 where to_regclass('meta') is not null`;
  if ((await query.execute(db)).rows.length === 0) return 0;
  const version = (await db.selectFrom('meta').select('version').executeTakeFirst())?.version ?? 0;
  if (version <= migrations.length) return version;
  throw new UserError(
    `The store has format ${version}, and this ccforge knows up to ${migrations.length}. ` +
      'It was left untouched. Upgrade ccforge to open it.',
  );
}

/** Brings the store up to date in one transaction, and returns its id. */
export async function migrate(db: Database, dialect: Dialect): Promise<string> {
  if ((await storedVersion(db, dialect)) < migrations.length) {
    await db.transaction().execute(async (change) => {
      // Either statement makes a second process that starts at the same moment wait here.
      if (dialect === 'postgres') await sql`select pg_advisory_xact_lock(hashtext('ccforge'))`.execute(change);
      else await sql`pragma user_version = ${sql.lit(migrations.length)}`.execute(change);
      const version = await storedVersion(change, dialect);
      if (version === 0) {
        await sql`create table meta (id text not null, version integer not null)`.execute(change);
        await change
          .insertInto('meta')
          .values({ id: randomBytes(4).toString('hex'), version })
          .execute();
      }
      for (const migration of migrations.slice(version).flat()) await migration(change, dialect);
      await change.updateTable('meta').set({ version: migrations.length }).execute();
    });
  }
  return storeIdOf(db);
}

export async function storeIdOf(db: Database): Promise<string> {
  return (await db.selectFrom('meta').select('id').executeTakeFirstOrThrow()).id;
}
