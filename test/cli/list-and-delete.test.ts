import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { fixtureJson, releasedFolder } from '../release/fixtures.js';
import { ccforgeIn, jsonOf } from '../support/cli.js';

function answering(command, text) {
  command.stdin.end(text);
  return command;
}

test('list gives a line a campaign, and delete removes one, whole and alone, once it is told yes', async () => {
  const folder = await releasedFolder('finished');
  const ccforge = ccforgeIn(folder);
  expect((await ccforge('list')).stdout.split('\n')).toEqual([
    expect.stringMatching(/^name +state +round/),
    ...['plain', 'full', 'capped'].map((name) => expect.stringMatching(`^${name} +finished +\\d of \\d`)),
    '',
  ]);
  for (const answer of ['', 'no\n']) {
    const kept = await answering(ccforge('delete', 'full'), answer);
    expect([kept.exitCode, kept.stderr]).toEqual([1, expect.stringMatching(/Delete full, with its 16 replies.*kept/s)]);
  }
  expect((await answering(ccforge('delete', 'full'), 'y\n')).stdout).toBe('Deleted full.\n');
  expect(await jsonOf(ccforge('list', '--json'))).toMatchObject([
    { name: 'plain', state: 'finished' },
    { name: 'capped', state: 'finished' },
  ]);
  expect((await ccforge('delete', 'full', '--yes')).stderr).toContain('There is no campaign named full');
  expect(await jsonOf(ccforge('show', 'plain', '--json'))).toMatchObject([fixtureJson('printed.json.gz').plain.show]);

  const db = new Sqlite(join(folder, 'home/store.sqlite'));
  const owned = "select t.name from sqlite_master t, pragma_table_info(t.name) c where c.name = 'campaign'";
  const tables = db.prepare(owned).pluck().all();
  expect(tables).toContain('replies');
  expect(tables.filter((table) => db.prepare(`select 1 from ${table} where campaign = 'full'`).get())).toEqual([]);
  db.close();
});
