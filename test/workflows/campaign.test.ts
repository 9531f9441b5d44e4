import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { execa } from 'execa';
import { msquicFolder } from '../../emulator/toolchain/msquic.ts';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { constantReply, crashingReply, seededReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const key = 'sk-a-key-that-must-stay-with-its-provider';
const folder = scratch({
  'saved/crash.md': crashingReply,
  'saved/gain.md': constantReply('kMinCwndInMss', 5),
  'trickle.txt': '0 0.002\n60 0.002\n',
});
const ccforge = ccforgeIn(folder, { TEST_KEY: key });
let server, settings, result;

beforeAll(async () => {
  server = await startModelServer(seededReply);
  const model = {
    model: 'stand-in',
    baseUrl: server.baseUrl,
    apiKeyEnv: 'TEST_KEY',
    usdPerMillionTokens: { input: 2, output: 10 },
  };
  settings = {
    traces: [
      { domain: 'slow', synthetic: { count: 3, meanMbps: 2 } },
      { domain: 'dead', files: 'trickle.txt', bdpBytes: 10_000 },
    ],
    proposers: [model, { replies: 'saved' }, { offline: true }],
    search: { strategy: 'paper', samples: 10, rounds: 1, parents: 2, variants: 3 },
  };
  [result] = await jsonOf(ccforge('run', writeCampaign(folder, settings), '--json'));
});
afterAll(() => server.close());

test('a campaign takes replies from every proposer, and ends with a ranking', async () => {
  expect(result).toMatchObject({ name: 'small', state: 'finished', round: 1, generated: 16, verification: null });
  expect(result.proposers.map(({ name, replies }) => [name, replies])).toEqual([
    ['stand-in', 6],
    ['replies', 4],
    ['offline mutator', 6],
  ]);
  expect(result.ranking).toHaveLength(3);
  expect(result.best).toEqual(result.ranking[0]);
  expect(result.notes).toEqual([expect.stringMatching(/Set aside.*dead\/trickle/), expect.stringMatching(/Set aside/)]);
  const [model] = result.proposers;
  expect(model.usd).toBeCloseTo((model.inputTokens * 2 + model.outputTokens * 10) / 1e6, 9);
  expect(model.usd).toBeGreaterThan(0.1);
  expect(await jsonOf(ccforge('status', 'small', '--json'))).toEqual([
    { ...result, patch: undefined, counterexamples: undefined, report: undefined },
  ]);
});

test("a variant's prompt holds its parent's source", () => {
  const prompts = server.requests.map(({ body }) => body.messages.at(-1).content);
  expect(new Set(prompts.slice(0, 4)).size).toBe(1);
  expect(new Set([prompts[0], ...prompts.slice(4)]).size).toBe(3);
  expect(prompts.join()).not.toContain('# How this source did');
});

test('the key reaches its provider, and no store, history or log', () => {
  expect(server.requests[0].headers.authorization).toBe(`Bearer ${key}`);
  const files = readdirSync(join(folder, 'home'), { recursive: true }).map((name) => join(folder, 'home', name));
  expect(files.length).toBeGreaterThan(3);
  expect(files.filter((path) => statSync(path).isFile() && readFileSync(path).includes(key))).toEqual([]);
});

test('the exported patch applies to MsQuic, and reads back to the same hash', async () => {
  const { stdout: patch } = await ccforge('export', 'small');
  expect(patch).toBe(readFileSync(result.patch, 'utf8'));
  const checkout = join(folder, 'msquic');
  mkdirSync(checkout);
  cpSync(join(await msquicFolder(() => {}), 'src'), join(checkout, 'src'), { recursive: true });
  await execa('git', ['apply', result.patch], { cwd: checkout });
  const verdicts = await jsonOf(ccforge('check', result.patch, 'msquic/src/core/bbr.c', '--json'));
  expect(verdicts.map(({ sourceHash }) => sourceHash.slice(0, 16))).toEqual([result.best.id, result.best.id]);
});

test('a candidate that crashed cannot win, and its export says why', async () => {
  const [{ sourceHash }] = await jsonOf(ccforge('check', 'saved/crash.md', '--json'));
  expect(result.ranking.map(({ id }) => id)).not.toContain(sourceHash.slice(0, 16));
  expect((await ccforge('export', 'small', sourceHash.slice(0, 8))).stderr).toMatch(
    /could not win.*crashed on slow\/.*divided by zero/,
  );
});

test('an edit that would spoil the results is refused by its key', async () => {
  const edited = (changes) => ccforge('run', writeCampaign(folder, { ...settings, ...changes }));
  expect(await edited({ network: { rttMs: 50 } })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('network.rttMs has changed'),
  });
  const trace = readFileSync(join(folder, 'trickle.txt'));
  writeFileSync(join(folder, 'trickle.txt'), '0 1\n60 1\n');
  expect((await edited({})).stderr).toContain('traces has changed');
  writeFileSync(join(folder, 'trickle.txt'), trace);
});

test('a finished campaign buys nothing again, and takes up another round', async () => {
  expect(await jsonOf(ccforge('run', writeCampaign(folder, settings), '--json'))).toEqual([result]);
  expect(server.requests).toHaveLength(6);
  const file = writeCampaign(folder, { ...settings, search: { ...settings.search, rounds: 2 } });
  expect(await jsonOf(ccforge('run', file, '--json'))).toMatchObject([{ state: 'finished', round: 2, generated: 22 }]);
  expect(server.requests).toHaveLength(8);
});

test('a finished campaign takes up a judge', async () => {
  const rater = await startModelServer(() => 'Rating: 2');
  const changes = { search: { ...settings.search, rounds: 2 }, judge: { model: 'rater', baseUrl: rater.baseUrl } };
  const running = ccforge('run', writeCampaign(folder, { ...settings, ...changes }), '--json');
  const [{ state, generated, judge }] = await jsonOf(running).finally(() => rater.close());
  expect([state, generated, judge.rated]).toEqual(['finished', 22, rater.requests.length]);
  expect(judge.rated).toBeGreaterThan(0);
});

test('a dry run estimates the campaign and asks no model', async () => {
  const asked = server.requests.length;
  const [estimate] = await jsonOf(ccforge('run', writeCampaign(folder, settings), '--dry-run', '--json'));
  expect(estimate).toMatchObject({ replies: 16, calls: 6 });
  expect(estimate.inputTokens / result.proposers[0].inputTokens).toBeCloseTo(1, 1);
  expect(server.requests).toHaveLength(asked);
});

test('traces on which stock delivers nothing fail the campaign before any request', async () => {
  const asked = server.requests.length;
  const { exitCode, stdout } = await ccforge(
    'run',
    writeCampaign(folder, { ...settings, name: 'dead', traces: settings.traces.slice(1) }),
  );
  expect([exitCode, stdout]).toEqual([1, expect.stringContaining('Stock delivers nothing on any condition')]);
  expect(server.requests).toHaveLength(asked);
});
