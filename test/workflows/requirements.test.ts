import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { deriveSeed } from '../../statistics/random.ts';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { cappedReply, constantReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

// A small window keeps the searched scenario's queue short, which scores. It also starves beside Cubic, which the suite
// tries at an RTT of 16 ms, and on a long path, which only a challenge tries, at 120 ms.
// No run of the search is long enough for PROBE_RTT, so its length, 200 ms in stock, matters only as this bound.
const onMiddlePaths = 'Bbr->MinRtt > 25000 && Bbr->MinRtt < kProbeRttTimeInUs';
const sparingLongPaths = constantReply('kProbeRttTimeInUs', 80_000);
const replies = [
  { starves: cappedReply(10), starvesLess: cappedReply(14) },
  {
    starvesToo: cappedReply(10, 'Bbr->MinRtt > 0'),
    slowOnLongPaths: cappedReply(11, onMiddlePaths),
    tight: cappedReply(9, onMiddlePaths) + sparingLongPaths,
    sound: cappedReply(12, onMiddlePaths) + sparingLongPaths,
  },
];
const slots = replies.flatMap((own, round) =>
  Object.entries(own).map(([name, text], slot) => ({ name, text, round, slot })),
);

const download = { workload: 'bulk' };
const folder = scratch({
  'suite.json': JSON.stringify([
    { name: 'calls', seconds: 1, rttMs: 16, down: { mbps: 2, queueBdp: 4 }, flows: [{ workload: 'requests' }] },
    {
      ...{ name: 'beside-cubic', seconds: 2, rttMs: 16, down: { mbps: 24, queueBdp: 2 } },
      flows: [download, { ...download, controller: 'cubic' }],
    },
  ]),
  'space.json': JSON.stringify({ mbps: 2, seconds: 3, rttMs: 120, queueBdp: 2, only: [] }),
});
const ccforge = ccforgeIn(folder);
let server, file, result, candidates;

function query(statement) {
  const db = new Sqlite(join(folder, 'home/store.sqlite'), { readonly: true });
  const rows = db.prepare(statement).all();
  db.close();
  return rows;
}

const broken = ({ breaches }) => breaches.filter(({ rulesOut }) => rulesOut).map(({ name }) => name);
const found = () => result.requirements.counterexamples[0].name;

/** The candidate that a stripped form was made from, or else the candidate itself. */
function originOf(id) {
  const [{ parent, proposer }] = query(`select parent, proposer from replies where candidate = '${id}' order by slot`);
  return proposer < 0 ? originOf(parent) : id;
}

beforeAll(async () => {
  server = await startModelServer(
    ({ headers }) =>
      slots.find(({ round, slot }) => deriveSeed(1, 'reply', round, slot) === Number(headers['x-request-seed'])).text,
  );
  file = writeCampaign(folder, {
    traces: [],
    scenarios: [
      { template: { name: 'deep', seconds: 3, rttMs: 40, down: { mbps: 2, queueBdp: 8 }, flows: [download] } },
    ],
    utility: { terms: { throughputKbps: 1, queueDelayP95Ms: 1 } },
    require: { suite: 'suite.json', limits: [{ metric: 'throughputKbps', min: 0.9, of: 'stock' }] },
    challenge: { keep: 1, work: 2, space: 'space.json' },
    proposers: [{ model: 'stand-in', baseUrl: server.baseUrl }],
    search: { samples: 2, rounds: 1, parents: 1, variants: 4, strip: true },
    screening: { pilots: 2, conditions: 1, confirm: 3 },
    controls: { tuned: false, repaired: false },
    // That gives eight neighbours. An interval on six is too wide.
    verify: { finalists: 2, holdOut: 0.89, backend: 'virtual' },
  });
  [result] = await jsonOf(ccforge('run', file, '--json'));
  candidates = Object.fromEntries(
    slots.map(({ name, round, slot }) => {
      const [row] = query(`select * from candidates where round = ${round} and slot = ${slot}`);
      return [name, { ...row, breaches: JSON.parse(row.breaches) }];
    }),
  );
}, 300_000);
afterAll(() => server.close());

test('a candidate that starves beside Cubic is passed over, though it scores highest', () => {
  const { starves, sound } = candidates;
  expect(starves.confirmed).toBeGreaterThan(sound.confirmed);
  expect(result.requirements.passedOver).toMatchObject({ id: starves.id, utility: starves.confirmed });
  expect(result.requirements.passedOver.breaches).toContainEqual(
    expect.objectContaining({ requirement: 'suite', name: 'beside-cubic', metric: 'share' }),
  );
  expect(originOf(result.best.id)).toBe(sound.id);
});

test('while none meets the requirements, the one that breaks them least is the parent', () => {
  const { starves, starvesLess } = candidates;
  expect([starves, starvesLess].map(broken)).toEqual([[found(), 'beside-cubic'], [found()]]);
  expect(starvesLess.confirmed).toBeLessThan(starves.confirmed);
  expect(query('select parents from rounds where round = 1')).toEqual([{ parents: JSON.stringify([starvesLess.id]) }]);
});

test('a counterexample to one round rules out a candidate of the next', () => {
  const { starvesLess, slowOnLongPaths, tight, sound } = candidates;
  expect(result.requirements.counterexamples).toMatchObject([{ round: 1, candidate: starvesLess.id }]);
  expect(slowOnLongPaths.breaches).toMatchObject([{ requirement: 'counterexample', name: found(), rulesOut: true }]);
  expect(slowOnLongPaths.confirmed).toBeGreaterThan(sound.confirmed);
  expect(result.verification.finalists.map(({ id }) => originOf(id))).toEqual([tight.id, sound.id]);
});

test('screening tries the scenarios that have failed others, and confirms one that passes them before one that scores', () => {
  const { starvesToo, sound } = candidates;
  const [{ conditions }] = query(
    `select conditions from tasks join heats on id = series where phase = 'glance' and subject = '${starvesToo.id}'`,
  );
  const gates = ['calls', 'beside-cubic', found()];
  expect(JSON.parse(conditions).map((index) => gates[index])).toEqual(['beside-cubic', found()]);
  expect(starvesToo.estimate).toBeGreaterThan(sound.estimate);
  expect([starvesToo.confirmed, sound.confirmed]).toEqual([null, expect.any(Number)]);
});

test('stripping keeps an edit that is worth nothing, since a requirement needs it', () => {
  const [{ worths, patch }] = query(`select worths, patch from candidates where id = '${result.best.id}'`);
  expect(patch).toContain('+const uint32_t kProbeRttTimeInUs = 80000;');
  expect(JSON.parse(worths)).toContainEqual(
    expect.objectContaining({ code: expect.stringContaining('= 80000;'), worth: 0, neededBy: found() }),
  );
});

test('a finalist that breaks a limit only on held-out conditions is not confirmed', () => {
  const { finalists, winner } = result.verification;
  expect(broken(candidates.tight)).toEqual([]);
  expect(finalists).toMatchObject([
    { confirmed: false, againstStock: { verdict: 'better' }, breaches: [{ requirement: 'limit' }] },
    { confirmed: true, id: winner, breaches: [] },
  ]);
  expect(result.best.id).toBe(winner);
});

test('export warns of a candidate that no verification has held to the requirements', async () => {
  const { stderr } = await ccforge('export', 'small', candidates.slowOnLongPaths.id, '--no-tidy');
  expect(stderr).toContain('was no finalist, so no requirement was checked on held-out conditions.');
  expect((await ccforge('export', 'small', '--no-tidy')).stderr).not.toContain('no finalist');
});

test("run names the winner's regressions on the campaign's own conditions, as the report does", async () => {
  expect((await ccforge('run', file)).stdout).toMatch(/the winner is also worse than stock:\n {2}It /);
});
