// One campaign of scenarios whose only candidate crawls, read in every way that the terminal offers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const folder = scratch({
  'space.yaml': 'mbps: [4, 6]\nseconds: 3\nrttMs: [30, 60]\nqueueBdp: [1, 2]\nonly: []\n',
  'replies/slow.md': onSendReply('((QUIC_CONGESTION_CONTROL*)Cc)->Bbr.CongestionWindow = 4000;'),
});
const ccforge = ccforgeIn(folder);
const limit = 'link use at least 80% on each condition';
let ran, id;

beforeAll(async () => {
  const template = { name: 'asymmetric', seconds: 3, rttMs: 40, up: { mbps: 0.7 }, flows: [{ workload: 'bulk' }] };
  const file = writeCampaign(folder, {
    traces: [],
    scenarios: [{ template, mbps: [3, 4], queues: 2, runs: 1 }],
    require: { limits: [{ metric: 'linkUse', min: 0.8 }] },
    challenge: { keep: 1, work: 5, space: 'space.yaml' },
    proposers: [{ replies: 'replies' }],
    search: { samples: 1, rounds: 1, parents: 1, variants: 1 },
    controls: { tuned: false, repaired: false },
  });
  ran = await ccforge('run', file);
  id = /The nearest is (\w+)/.exec(ran.stdout)?.[1];
});

test('run says that no candidate meets the requirements, and has no column for a latency that nothing measures', () => {
  expect(ran.exitCode).toBe(0);
  expect(ran.stdout).toContain(
    `No candidate meets the requirements. The nearest is ${id}, which \`ccforge export small ${id}\``,
  );
  expect(ran.stdout).toMatch(/^# +candidate +utility +throughput +loss/m);
  expect(ran.stdout).toContain('1 counterexample joined the requirements');
  expect(ran.stdout).not.toMatch(/Patch:|-1000/);
});

test('the command that run prints replays the counterexample, and export writes the same file later', async () => {
  const words = /^Replay the counterexamples: ccforge (.*)/m.exec(ran.stdout)[1].split(' ');
  const replayed = await ccforge(...words);
  expect([replayed.exitCode, replayed.stdout]).toEqual([1, expect.stringMatching(/^WORSE +found-1\.1-/m)]);
  const [written] = await jsonOf(
    ccforge('export', 'small', '--counterexamples', 'small-counterexamples.yaml', '--json'),
  );
  expect(written.counterexamples).toMatchObject([{ candidate: id }]);
  expect(readFileSync(join(folder, written.file), 'utf8')).toBe(readFileSync(join(folder, words.at(-1)), 'utf8'));
});

test('export needs the id of a candidate that breaks a requirement, and warns; show lists what it breaks', async () => {
  const refused = await ccforge('export', 'small');
  expect([refused.exitCode, refused.stderr]).toEqual([1, expect.stringContaining(`ccforge export small ${id}`)]);
  const exported = await ccforge('export', 'small', id, '--no-tidy');
  expect(exported.stdout).toContain('CongestionWindow = 4000');
  expect(exported.stderr).toMatch(new RegExp(`${id} could not win its campaign[^]*Limit: ${limit}`));
  const { stdout } = await ccforge('show', 'small', id);
  expect(stdout).toMatch(/It cannot win, as it breaks 2 requirements:/);
  expect(stdout).toMatch(/^Throughput -\d+\.\d%, loss /m);
});

test("the stored campaign has all its scenarios' schedules, so eval gives its reported utility again", async () => {
  const [{ reported }] = await jsonOf(ccforge('show', 'small', id, '--json'));
  const rows = await jsonOf(ccforge('eval', id, '--campaign', 'small', '--json'));
  expect((rows[0].utility + rows[1].utility) / 2).toBeCloseTo(reported.utility, 6);
});
