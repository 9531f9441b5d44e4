import { createRequire } from 'node:module';
import type * as kysely from 'kysely';

// Kysely has hundreds of modules, which Node loads much faster as CommonJS. Every command that reads the store pays that.
export const { CamelCasePlugin, Kysely, PostgresDialect, SqliteAdapter, SqliteDialect, sql } = createRequire(
  import.meta.url,
)('kysely') as typeof kysely;
