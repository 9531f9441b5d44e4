import type { Dialect as Driver } from 'kysely';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../campaign/user-error.ts';
import { diskFullMessage, isDiskFull } from './disk.ts';
import { homeFolder } from './home.ts';
import { CamelCasePlugin, Kysely, PostgresDialect, sql } from './kysely.ts';
import { migrate } from './migrations/migrate.ts';
import type { Database, Tables } from './tables.ts';

export interface Store {
  db: Database;
  /** Part of every task queue's name, so that stores which share a Temporal server never get each other's work. */
  id: string;
  close(): Promise<void>;
}

/** A store that is only read may lie on a disk that is read-only or full. */
export type Access = 'read' | 'write';

/** A `postgres://` address, or the path of a SQLite file. */
export function storeLocation(): string {
  return process.env.CCFORGE_STORE || join(homeFolder(), 'store.sqlite');
}

const isPostgres = (location: string): boolean => /^postgres(ql)?:\/\//.test(location);

export function storeExists(location: string = storeLocation()): boolean {
  return isPostgres(location) || existsSync(location);
}

async function sqliteDriver(path: string, access: Access): Promise<Driver> {
  const { dialectOfCopy, sqliteDialect, takesWrites } = await import('./sqlite.ts');
  const writable = takesWrites(path);
  if (access === 'read' && (!writable || isDiskFull(path))) return dialectOfCopy(path);
  if (writable) return sqliteDialect(path);
  throw new UserError(
    `The store ${path} is read-only. Make it and its folder writable, or set CCFORGE_HOME to a copy.`,
  );
}

async function postgresDriver(connectionString: string): Promise<Driver> {
  const { default: pg } = await import('pg');
  const limits = { connectionTimeoutMillis: 10_000, query_timeout: 120_000, keepAlive: true };
  // A host that dies inside a transaction must not hold its locks for ever.
  const pool = new pg.Pool({ connectionString, ...limits, idle_in_transaction_session_timeout: 60_000 });
  // A lost connection fails its query, and the pool makes a new one. Unheard, the event would end the process.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  return new PostgresDialect({ pool });
}

/** Opens the store, creating or upgrading it as needed. */
export async function openStore(location: string = storeLocation(), access: Access = 'write'): Promise<Store> {
  const postgres = isPostgres(location);
  if (!postgres && /^\w+:\/\//.test(location)) {
    throw new UserError("CCFORGE_STORE must be a postgres:// address or a SQLite file's path.");
  }
  let db: Database | undefined;
  try {
    const dialect = await (postgres ? postgresDriver(location) : sqliteDriver(location, access));
    db = new Kysely<Tables>({ dialect, plugins: [new CamelCasePlugin()] });
    const id = await migrate(db, postgres ? 'postgres' : 'sqlite');
    if (!postgres) {
      await sql`pragma journal_mode = wal`.execute(db);
      // A paid reply must outlive a power cut.
      await sql`pragma synchronous = full`.execute(db);
    }
    return { db, id, close: db.destroy.bind(db) };
  } catch (error) {
    await db?.destroy();
    if (error instanceof UserError) throw error;
    if (!postgres && isDiskFull(location)) throw new UserError(diskFullMessage(location));
    // The address may hold a password.
    const [place, setting] = postgres ? ['in PostgreSQL', 'CCFORGE_STORE'] : [location, 'CCFORGE_HOME'];
    const { message, code } = error as NodeJS.ErrnoException;
    throw new UserError(`Cannot open the store ${place}: ${message || code}. Check it and ${setting}, then try again.`);
  }
}
