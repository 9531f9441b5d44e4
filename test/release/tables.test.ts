import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { firstTables } from '../../store/migrations/1-tables.ts';
import { releasedFolder } from './fixtures.js';

const definitionsIn = (db) =>
  db.prepare("select sql from sqlite_master where sql is not null and name != 'meta' order by name").pluck().all();

test('the first migration still makes the tables of the release', async () => {
  const [released, fresh] = [join(await releasedFolder('finished'), 'home/store.sqlite'), ':memory:'].map(
    (path) => new Sqlite(path),
  );
  await firstTables(new Kysely({ dialect: new SqliteDialect({ database: fresh }) }), 'sqlite');
  expect(definitionsIn(fresh)).toEqual(definitionsIn(released));
  [released, fresh].forEach((db) => db.close());
});
