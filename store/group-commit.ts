import { setImmediate as nextTurn } from 'node:timers/promises';
import { SqliteAdapter } from './kysely.ts';
import type { Database } from './tables.ts';

type Write<Result> = (change: Database) => Promise<Result>;

interface Group {
  writes: Write<unknown>[];
  results: Promise<unknown[]>;
}

const gathering = new WeakMap<Database, Group>();

function openGroup(db: Database): Group {
  const writes: Write<unknown>[] = [];
  const results = nextTurn().then(() => {
    gathering.delete(db);
    return db.transaction().execute(async (change) => {
      const done: unknown[] = [];
      for (const write of writes) done.push(await write(change));
      return done;
    });
  });
  gathering.set(db, { writes, results });
  return { writes, results };
}

/**
 * Runs `write` in a transaction, and returns once that is on disk. SQLite's wait for the disk blocks the process, so
 * the writes of one turn of the event loop share a transaction there, and fail together. PostgreSQL groups commits itself.
 */
export async function commitInGroup<Result>(db: Database, write: Write<Result>): Promise<Result> {
  if (!(db.getExecutor().adapter instanceof SqliteAdapter)) return db.transaction().execute(write);
  const { writes, results } = gathering.get(db) ?? openGroup(db);
  const place = writes.push(write) - 1;
  return (await results)[place] as Result;
}
