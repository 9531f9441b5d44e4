import { copyFileSync, existsSync, mkdirSync, mkdtempSync, chmodSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Dialect, SqliteStatement } from 'kysely';
import { LRUCache } from 'lru-cache';
import { diskFullMessage, isDiskFull, isWritable } from './disk.ts';
import { SqliteDialect } from './kysely.ts';

/** SQLite gives a full disk several names, by which of its files it failed to grow. */
function namingFullDisk<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (code === 'SQLITE_FULL' || (/^(SQLITE_(IOERR|CANTOPEN)|ENOSPC)/.test(code) && isDiskFull(path))) {
      (error as Error).message = diskFullMessage(path);
    }
    throw error;
  }
}

export function sqliteDialect(path: string, onClose?: () => void): Dialect {
  const guarded = <Result>(work: () => Result): Result => namingFullDisk(path, work);
  guarded(() => mkdirSync(dirname(path), { recursive: true }));
  // Waiting for a lock blocks the process, so the wait is short and the activity is retried.
  const sqlite = guarded(() => new Sqlite(path, { timeout: 3000 }));

  function prepare(query: string): SqliteStatement {
    const statement = guarded(() => sqlite.prepare(query));
    // After some failures SQLite rolls back by itself, and the complaint about a second rollback would hide them.
    const isDone = (): boolean => query === 'rollback' && !sqlite.inTransaction;
    return {
      reader: statement.reader,
      all: (parameters) => guarded(() => statement.all(parameters)),
      run: (parameters) => (isDone() ? { changes: 0, lastInsertRowid: 0 } : guarded(() => statement.run(parameters))),
      iterate: (parameters) => statement.iterate(parameters),
    };
  }

  // Kysely prepares each query anew, which costs more than most take to run, and holds memory outside the heap.
  const statements = new LRUCache({ max: 200, memoMethod: (query: string) => prepare(query) });
  const close = (): void => {
    sqlite.close();
    onClose?.();
  };
  return new SqliteDialect({ database: { prepare: (query) => statements.memo(query), close } });
}

/** Even to read, SQLite writes files beside the store, and an older format needs its upgrade. */
export function takesWrites(path: string): boolean {
  return isWritable(path) && isWritable(dirname(path));
}

/** A copy in the temporary folder, which lasts until it is closed. */
export function dialectOfCopy(path: string): Dialect {
  const folder = mkdtempSync(join(tmpdir(), 'ccforge-store-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const copy = join(folder, 'store.sqlite');
  try {
    for (const suffix of ['', '-wal'].filter((each) => existsSync(path + each))) {
      copyFileSync(path + suffix, copy + suffix);
      chmodSync(copy + suffix, 0o600);
    }
    return sqliteDialect(copy, remove);
  } catch (error) {
    remove();
    throw error;
  }
}
