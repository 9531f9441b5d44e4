import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { constantReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const folder = scratch();
const ccforge = ccforgeIn(folder);
const run = async (changes) => (await jsonOf(ccforge('run', writeCampaign(folder, changes), '--json')))[0];
// No run is long enough for PROBE_RTT.
const idleEdit = constantReply('kProbeRttTimeInUs', 12_345);
const saying = (name, reply) => {
  writeFileSync(join(folder, name), reply);
  return { name, command: ['cat', name], usdPerReply: 0 };
};

function query(statement) {
  const db = new Sqlite(join(folder, 'home/store.sqlite'), { readonly: true });
  const rows = db.prepare(statement).all();
  db.close();
  return rows;
}

let stripped;
const fromMine = {
  name: 'stripped',
  proposers: [saying('idle', idleEdit)],
  search: { start: ['mine.md'], samples: 2, rounds: 0, strip: true },
};
beforeAll(async () => {
  writeFileSync(
    join(folder, 'mine.md'),
    constantReply('kCwndGain', 300) + constantReply('kBbrMinRttExpirationInMicroSecs', 99_000_000),
  );
  stripped = await run(fromMine);
});

test("the first round breeds from the user's patch, which is no reply", () => {
  const [start, ...samples] = query("select * from replies where campaign = 'stripped' and slot < 2 order by slot");
  expect(samples.map(({ parent }) => parent)).toEqual([start.candidate, start.candidate]);
  expect(stripped).toMatchObject({ generated: 2, compiled: 2, candidates: 1 });
});

test('the winner loses the edit that does not matter, and shows what the other is worth', async () => {
  expect(stripped.best.proposer).toBe('stripping');
  expect(readFileSync(stripped.patch, 'utf8').match(/^\+const.*/gm)).toEqual(['+const uint32_t kCwndGain = 300;']);
  const [{ edits, parents }] = await jsonOf(ccforge('show', 'stripped', '--json'));
  expect(edits).toMatchObject([{ file: 'bbr.c', code: '+ const uint32_t kCwndGain = 300;' }]);
  expect(edits[0].worth).toBeGreaterThan(2 * edits[0].error);
  expect(parents.map(({ proposer }) => proposer)).toEqual(['start']);
  expect(stripped.ranking.map(({ id }) => id)).not.toContain(parents[0].id);
  expect(readFileSync(stripped.report, 'utf8')).toMatch(
    /by stripping, from a patch of search.start[^]*What each edit is worth/,
  );
});

test('a patch that does not build, an unknown campaign and a changed patch are refused by name', async () => {
  const refusal = async (changes) => (await ccforge('run', writeCampaign(folder, changes))).stderr;
  writeFileSync(join(folder, 'broken.md'), constantReply('kCwndGain', 'Unknown'));
  expect(await refusal({ search: { start: ['broken.md'] } })).toMatch(/broken\.md is uncompilable.*Unknown/);
  expect(await refusal({ search: { start: [{ campaign: 'none' }] } })).toMatch(/no campaign named none/);
  writeFileSync(join(folder, 'mine.md'), idleEdit);
  expect(await refusal(fromMine)).toMatch(/search\.start has changed/);
});

test("an earlier campaign's winner is crossed and polished at no cost in replies", async () => {
  const search = { start: [{ campaign: 'stripped' }], samples: 10, rounds: 0, parents: 1, passes: 3 };
  const polished = await run({ name: 'polished', search });
  const drafts = query("select * from replies where campaign = 'polished' and proposer < 0 order by slot");
  expect(drafts[0].candidate).toBe(stripped.best.id);
  expect(new Set(drafts.slice(1).map(({ proposer, status }) => `${proposer} ${status}`))).toEqual(
    new Set(['-2 ok', '-3 ok']),
  );
  expect(polished.generated).toBe(10);
  expect(polished.derived).toBeGreaterThan(8);
  expect(polished.best.utility).toBeGreaterThan(stripped.best.utility);
});

test('proposers take equal turns, and rounds that bring nothing end the search', async () => {
  const settings = {
    name: 'stalled',
    proposers: [saying('idle', idleEdit), saying('good', constantReply('kCwndGain', 300))],
    search: { samples: 2, rounds: 5, parents: 1, variants: 7, patience: 1 },
  };
  const stalled = await run(settings);
  expect(stalled).toMatchObject({ state: 'finished', round: 1, reason: expect.stringContaining('search.patience') });
  expect(stalled.proposers.map(({ replies }) => replies)).toEqual([1 + 4, 1 + 3]);
  expect(await run({ ...settings, search: { ...settings.search, patience: 2 } })).toMatchObject({ round: 2 });
});
