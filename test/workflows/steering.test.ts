import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { ccforgeIn, descendantsOf, jsonOf, stillAlive, until, writeCampaign } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { seededReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

let folder, ccforge, server, answer, started;
beforeEach(async () => {
  folder = scratch();
  ccforge = ccforgeIn(folder);
  started = [];
  server = await startModelServer((request, response) => answer(request, response));
});
afterEach(async () => {
  for (const command of started) command.kill('SIGKILL');
  await server.close();
});

const model = (settings) => ({ model: 'stand-in', baseUrl: server.baseUrl, concurrency: 2, ...settings });
const oneRound = (samples) => ({ samples, rounds: 0, repairs: 0 });
const status = async () => (await jsonOf(ccforge('status', '--json')))[0];
const seeds = () => server.requests.map(({ headers }) => headers['x-request-seed']);

function run(changes) {
  started.push(ccforge('run', writeCampaign(folder, changes), '--json'));
  return started.at(-1);
}

function refuse(response, code, error, headers = {}) {
  response.writeHead(code, { 'content-type': 'application/json', ...headers }).end(JSON.stringify({ error }));
}

test('pause keeps the replies in flight, resume goes on, cancel keeps the results, and Ctrl-C stops cleanly', async () => {
  answer = (request) => sleep(1000, seededReply(request));
  const campaign = { proposers: [model()], search: oneRound(40) };
  const first = run(campaign);
  await until('replies come', () => server.requests.length >= 3);
  await jsonOf(ccforge('pause', 'small', '--json'));
  await until(
    'no request is made',
    async () => server.requests.length === (await sleep(2500).then(() => server.requests.length)),
  );
  expect(await status()).toMatchObject({ state: 'paused', generated: server.requests.length });

  const asked = server.requests.length;
  expect(asked).toBeLessThan(25);
  await jsonOf(ccforge('resume', 'small', '--json'));
  await until('requests go on', () => server.requests.length > asked);
  expect(new Set(seeds()).size).toBe(seeds().length);
  await jsonOf(ccforge('cancel', 'small', '--json'));
  const [cancelled] = await jsonOf(first);
  expect(cancelled.state).toBe('cancelled');
  expect(cancelled.generated).toBeGreaterThanOrEqual(asked);

  const [second, askedBefore] = [run(campaign), server.requests.length];
  await until('the cancelled campaign goes on', () => server.requests.length > askedBefore);
  const processes = descendantsOf(second.pid);
  second.kill('SIGINT');
  expect(await second).toMatchObject({ exitCode: 130, stderr: expect.stringContaining('The same command resumes') });
  expect(stillAlive(processes)).toEqual([]);

  answer = seededReply;
  expect(await jsonOf(run(campaign))).toMatchObject([{ state: 'finished', generated: 40 }]);
});

test('a proposer that will not heal is stopped with one line, and the others go on', async () => {
  answer = (_request, response) => refuse(response, 401, { message: 'Incorrect API key provided' });
  const finished = await run({ proposers: [model(), { offline: true }], search: oneRound(6) });
  const [{ state, proposers }] = await jsonOf(finished);
  expect(state).toBe('finished');
  expect(proposers).toMatchObject([{ replies: 0, stopped: expect.stringContaining('401') }, { replies: 6 }]);
  expect(finished.stderr.match(/stand-in is stopped/g)).toHaveLength(1);
});

test('with no proposer left it pauses; what heals is retried; a locked store loses no reply', async () => {
  answer = (_request, response) => refuse(response, 429, { type: 'insufficient_quota', message: 'No quota' });
  const running = run({ proposers: [model({ concurrency: 1 })], search: oneRound(4) });
  await until('it pauses', async () => (await status())?.state === 'paused');
  expect((await status()).reason).toMatch(/No proposer is left/);

  const timesMs = [];
  answer = (request, response) => {
    timesMs.push(performance.now());
    if (timesMs.length === 1) return refuse(response, 429, { message: 'Slow down' }, { 'retry-after': '2' });
    if (timesMs.length === 2) return refuse(response, 503, { message: 'Overloaded' });
    if (timesMs.length === 3) {
      const lock = new Sqlite(join(folder, 'home/store.sqlite')).exec('begin immediate');
      setTimeout(() => lock.close(), 4000);
    }
    return seededReply(request);
  };
  await jsonOf(ccforge('resume', 'small', '--json'));
  expect(await jsonOf(running)).toMatchObject([{ state: 'finished', generated: 4, proposers: [{ stopped: null }] }]);
  expect(timesMs).toHaveLength(6);
  expect(timesMs[1] - timesMs[0]).toBeGreaterThan(1990);
  expect((await running).stderr).toMatch(/Holding a reply until the store takes it/);
});

test('the budget holds with requests in flight, the campaign measures what it has, and more money takes it on', async () => {
  answer = (request) => sleep(100, seededReply(request));
  const proposers = [model({ concurrency: 8, maxTokens: 1000, usdPerMillionTokens: { input: 10, output: 10 } })];
  const [capped] = await jsonOf(
    run({ proposers, search: { samples: 14, rounds: 1, parents: 1, variants: 2 }, budget: { usd: 1.2 } }),
  );
  expect(capped).toMatchObject({ state: 'finished', round: 0, reason: expect.stringContaining('budget.usd') });
  expect(capped.generated).toBe(server.requests.length);
  expect(capped.proposers[0].usd).toBeLessThanOrEqual(1.2);
  expect(capped.proposers[0].usd).toBeGreaterThan(0.6);
  expect(capped.best).not.toBeNull();
  const [whole] = await jsonOf(
    run({ proposers, search: { samples: 14, rounds: 1, parents: 1, variants: 2 }, budget: { usd: 10 } }),
  );
  expect(whole).toMatchObject({ state: 'finished', round: 1, compiled: 16, reason: null });
  // Some replies were repaired, and none was bought twice.
  expect(whole.generated).toBeGreaterThan(16);
  expect([server.requests.length, new Set(seeds()).size]).toEqual([whole.generated, whole.generated]);
});
