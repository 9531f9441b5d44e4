import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { scratch } from '../support/scratch.ts';

const folder = scratch();
const ccforge = ccforgeIn(folder);
const settings = {
  traces: [
    { domain: 'slow', synthetic: { count: 2, meanMbps: 1 } },
    { domain: 'mid', synthetic: { count: 2, meanMbps: 3 } },
    { domain: 'ignored', synthetic: { count: 1, meanMbps: 2 } },
  ],
  utility: { domains: { slow: 1, mid: 3 } },
  search: { samples: 8, rounds: 0 },
  // A window of a tenth of the BDP starves the link.
  controls: { tuned: { kCwndGain: ['1 / 10', 2], InitialWindowPackets: [4, 10, 16] } },
  verify: { finalists: 1, backend: 'virtual', holdOut: 0 },
};
let result;

function query(sql) {
  const db = new Sqlite(join(folder, 'home/store.sqlite'), { readonly: true });
  const rows = db.prepare(sql).all();
  db.close();
  return rows;
}

beforeAll(async () => {
  [result] = await jsonOf(ccforge('run', writeCampaign(folder, settings), '--json'));
});

test('the best setting of the grid is a control, in the search and in verification', async () => {
  const { tuned, cubic } = result.controls;
  expect(tuned).toMatchObject({ settings: 6, setting: expect.stringMatching(/^kCwndGain = 2, Init/) });
  expect(cubic.throughputChange).not.toBe(0);
  expect(result.candidates).toBeLessThanOrEqual(8);
  const [{ againstStock, againstTuned }] = result.verification.finalists;
  expect([againstStock.traces, againstTuned.traces]).toEqual([4, 4]);
  expect(result.verification.tuned.linkUse).toBeGreaterThan(0.3);
  expect(await jsonOf(ccforge('export', 'small', 'tuned', '--json'))).toMatchObject([{ id: tuned.id, warnings: [] }]);
});

test("the utility weighs the domains, and a domain's best is exported by its name", async () => {
  const [slow, mid, ignored] = result.best.byDomain;
  expect(ignored.domain).toBe('ignored');
  expect(result.best.utility).toBeCloseTo((slow.utility + 3 * mid.utility) / 4, 9);
  const inIgnored = query('select id, domains from candidates where domains is not null and failure is null')
    .flatMap(({ id, domains }) => JSON.parse(domains).map((score) => ({ id, ...score })))
    .filter(({ domain }) => domain === 'ignored');
  const [{ id }] = await jsonOf(ccforge('export', 'small', '--domain', 'ignored', '--json'));
  expect(inIgnored.find((each) => each.id === id).utility).toBe(Math.max(...inIgnored.map(({ utility }) => utility)));
  expect((await ccforge('export', 'small', '--domain', '4g')).stderr).toContain('It has: slow, mid, ignored.');
});

test("another campaign on the same traces reuses the grid's measurements", async () => {
  const measured = () => query('select count(*) from measurements where subject in (select id from settings)');
  const before = measured();
  const changes = { name: 'again', search: { samples: 2, rounds: 0 }, verify: { finalists: 0 } };
  const [again] = await jsonOf(ccforge('run', writeCampaign(folder, { ...settings, ...changes }), '--json'));
  expect(again.controls).toEqual(result.controls);
  expect(measured()).toEqual(before);
});

test('a grid that names no constant is refused before the campaign starts', async () => {
  const file = writeCampaign(folder, { name: 'typo', controls: { tuned: { kCwndGian: [2] } } });
  expect((await ccforge('run', file)).stderr).toMatch(/names kCwndGian.*The nearest is kCwndGain/);
  expect(query("select name from campaigns where name = 'typo'")).toEqual([]);
});
