import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { ccforgeIn, jsonOf, until, writeCampaign } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { seededReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';
import { startTestServer } from '../support/test-server.js';

let folder, ccforge, server, answerAll, started;
beforeEach(async () => {
  [folder, started] = [scratch(), []];
  const inFolder = ccforgeIn(folder);
  ccforge = (...args) => started[started.push(inFolder(...args)) - 1];
  const answered = new Promise((resolve) => (answerAll = resolve));
  server = await startModelServer((request) => answered.then(() => seededReply(request)));
});
afterEach(async () => {
  for (const command of started) command.kill('SIGKILL');
  await Promise.all([...started, server.close()]);
});

const usdPerMillionTokens = { input: 2.5, output: 10 };
const paid = (budget = { usd: 20 }) => ({
  proposers: [{ model: 'stand-in', baseUrl: server.baseUrl, concurrency: 3, usdPerMillionTokens }],
  search: { samples: 10, rounds: 0 },
  budget,
});

/** Presses Ctrl-C with three requests in flight, as npm passes it on: twice at once. */
async function interruptedRun() {
  const running = ccforge('run', writeCampaign(folder, paid()), '--json');
  let stderr = '';
  running.stderr.on('data', (text) => (stderr += text));
  await until('three requests are in flight', () => server.requests.length === 3);
  running.kill('SIGINT');
  await sleep(5).then(() => running.kill('SIGINT'));
  await until('it says that it waits', () => /Waiting for 3 requests in flight, which may cost up to \$/.test(stderr));
  return { running };
}

test('Ctrl-C keeps the replies in flight, and no other campaign or idle server then buys any', async () => {
  const { running } = await interruptedRun();
  await sleep(500).then(answerAll);
  const { exitCode, stdout, stderr } = await running;
  expect([exitCode, stderr]).toEqual([130, expect.stringContaining('Stopped, with nothing lost.')]);
  expect(JSON.parse(stdout).proposers).toMatchObject([{ replies: 3, maybeSpentUsd: 0 }]);

  const other = writeCampaign(folder, { name: 'other', search: { samples: 2, rounds: 0 } });
  expect(await jsonOf(ccforge('run', other, '--json'))).toMatchObject([{ state: 'finished' }]);
  expect(server.requests).toHaveLength(3);

  await jsonOf(ccforge('pause', 'small', '--json'));
  let printed = '';
  ccforge('server').stdout.on('data', (text) => (printed += text));
  await until('the server is up', () => printed);
  expect((await ccforge('resume', 'small')).stdout).toContain('small waits for a worker, and none is up.');

  await jsonOf(ccforge('pause', 'small', '--json'));
  ccforge('worker');
  const reason = async () => (await jsonOf(ccforge('status', 'small', '--json')))[0].reason;
  await until('the worker has taken the pause', reason);
  expect(server.requests).toHaveLength(3);
});

test('a second Ctrl-C says what it abandons, which is booked apart; a campaign is not deleted while it runs', async () => {
  const { running } = await interruptedRun();
  await sleep(400).then(() => running.kill('SIGINT'));
  const { stdout, stderr } = await running;
  const [, mostUsd] = /Abandoned 3 requests in flight, which may cost up to \$([\d.]+\d)/.exec(stderr);
  expect(stderr).not.toContain('nothing lost');
  expect(JSON.parse(stdout).proposers).toMatchObject([{ spentUsd: 0, maybeSpentUsd: expect.closeTo(+mostUsd, 1) }]);

  const again = ccforge('run', writeCampaign(folder, paid()));
  await until('it asks again', () => server.requests.length === 6);
  expect(await ccforge('delete', 'small', '--yes')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('is running. End it first with `ccforge cancel small`'),
  });
  again.kill('SIGKILL');
  await again;
  await until('its server has gone', async () => (await ccforge('delete', 'small', '--yes')).exitCode === 0);
});

test('a campaign that is refused is not stored', async () => {
  const refused = await ccforge('run', writeCampaign(folder, paid({ usd: 0.01 })));
  expect([refused.exitCode, refused.stderr]).toEqual([1, expect.stringContaining('more than budget.usd')]);
  expect(await jsonOf(ccforge('list', '--json'))).toEqual([]);
});

test('a long wait prints no warning of a leak', async () => {
  // Each of the client's polls adds a listener, and here they last 50 ms instead of 20 s.
  const temporal = await startTestServer(['history.longPollExpirationInterval="50ms"']);
  const waiting = ccforgeIn(folder, { TEMPORAL_ADDRESS: temporal.address })(
    'run',
    writeCampaign(folder),
    '--no-worker',
  );
  started.push(waiting);
  await until('it waits', async () => (await temporal.client.workflow.list()[Symbol.asyncIterator]().next()).value);
  await sleep(3000).then(() => waiting.kill('SIGINT'));
  const { exitCode, stderr } = await waiting.finally(() => temporal.teardown());
  expect([exitCode, stderr]).toEqual([130, expect.not.stringContaining('Warning')]);
});
