import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import pg from 'pg';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { hasPostgres, startPostgres } from '../support/postgres.js';
import { fixtureJson, releasedFolder } from './fixtures.js';

const printed = fixtureJson('printed.json.gz');
const rowsOf = (text) => parse(text, { columns: true, bom: true });

// A later ccforge may add fields and columns, and may not change one.
async function expectAsReleased(ccforge, name) {
  for (const command of ['status', 'show', 'export']) {
    expect(await jsonOf(ccforge(command, name, '--json'))).toMatchObject([printed[name][command]]);
  }
  const [{ csv }] = await jsonOf(ccforge('report', name, '--csv', '--json'));
  const written = Object.fromEntries(csv.map((path) => [basename(path), readFileSync(path, 'utf8')]));
  for (const [file, text] of Object.entries(printed[name].csv)) {
    expect(rowsOf(written[file])).toMatchObject(rowsOf(text));
  }
}

async function copyToPostgres(path, connectionString) {
  const [sqlite, client] = [new Sqlite(path), new pg.Client({ connectionString })];
  await client.connect();
  for (const { type, name, sql } of sqlite.prepare('select * from sqlite_master where sql is not null').all()) {
    await client.query(sql.replaceAll(' blob', ' bytea'));
    for (const row of type === 'table' ? sqlite.prepare(`select * from ${name}`).raw().all() : []) {
      await client.query(`insert into ${name} values (${row.map((_, index) => `$${index + 1}`)})`, row);
    }
  }
  sqlite.close();
  await client.end();
}

test("the release's finished store gives the status, candidate, patch and CSV files that it gave then", async () => {
  const ccforge = ccforgeIn(await releasedFolder('finished'));
  for (const name of Object.keys(printed)) await expectAsReleased(ccforge, name);
});

(hasPostgres ? test : test.skip)('so do its tables in PostgreSQL', async () => {
  const [folder, postgres] = await Promise.all([releasedFolder('finished'), startPostgres()]);
  try {
    const address = await postgres.newDatabase();
    await copyToPostgres(join(folder, 'home/store.sqlite'), address);
    await expectAsReleased(ccforgeIn(folder, { CCFORGE_STORE: address }), 'full');
  } finally {
    await postgres.stop();
  }
});
