import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { constantReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const folder = scratch();
const environment = { JUDGE_KEY: 'the-key-of-the-judge', CCFORGE_STORE: join(folder, 'store.sqlite') };
const ccforge = ccforgeIn(folder, environment);
let running;
const proposer = await startModelServer(({ index }) => constantReply('kCwndGain', 300 + index));
const judge = await startModelServer(({ index }, response) => {
  if (index === 0) return void response.writeHead(503, { 'retry-after-ms': '10' }).end();
  if (index === 3) return void running.kill('SIGKILL');
  return index === 1 ? 'Hard to say.' : 'Both raise one gain.\n\n**Rating: 5/5**';
});
afterAll(() => Promise.all([proposer.close(), judge.close(), running?.kill('SIGKILL')]));

const prices = { maxTokens: 100, usdPerMillionTokens: { input: 10, output: 10 } };
const file = writeCampaign(folder, {
  traces: [{ domain: 'slow', synthetic: { count: 1, meanMbps: 2 } }],
  proposers: [{ model: 'writer', baseUrl: proposer.baseUrl, ...prices }],
  judge: { model: 'rater', baseUrl: judge.baseUrl, apiKeyEnv: 'JUDGE_KEY', concurrency: 1, ...prices },
  search: { samples: 4, rounds: 0 },
  budget: { usd: 10 },
});

test('a dry run counts the judge', async () => {
  const [estimate] = await jsonOf(ccforge('run', file, '--dry-run', '--json'));
  expect(estimate).toMatchObject({ replies: 4, calls: 10, judge: { name: 'rater', calls: 6 } });
  expect(estimate.usd).toBeCloseTo(((estimate.inputTokens + estimate.outputTokens) * 10) / 1e6, 9);
  expect(estimate.usd).toBeCloseTo(estimate.proposers[0].usd + estimate.judge.usd, 9);
});

test('the judge rates each pair once, across a fault and a kill, and is counted apart from the proposers', async () => {
  await (running = ccforge('run', file));
  // A new Temporal server goes on from the store at once, where the old one would wait for a heartbeat.
  running = ccforgeIn(folder, { ...environment, CCFORGE_HOME: join(folder, 'second') })('run', file, '--json');
  const [status] = await jsonOf(running);
  expect(status).toMatchObject({ state: 'finished', generated: 4, proposers: [{ name: 'writer' }] });
  expect(status.judge).toMatchObject({ name: 'rater', replies: 6, rated: 5, stopped: null });

  // Only the refused request and the one in flight were made again, and the latter may have been paid for.
  const prompts = judge.requests.map(({ body }) => body.messages[0].content);
  expect([prompts.length, new Set(prompts).size]).toEqual([8, 6]);
  expect(prompts[0].match(/^\+const uint32_t kCwndGain = 30\d;$/gm)).toHaveLength(2);
  const { spentUsd, maybeSpentUsd, inputTokens, outputTokens } = status.judge;
  expect(spentUsd).toBeCloseTo(((inputTokens + outputTokens) * 10) / 1e6, 9);
  expect(maybeSpentUsd).toBeCloseTo(((prompts[3].length + 1000 + 100) * 10) / 1e6, 9);

  const keysOf = ({ requests }) => [...new Set(requests.map(({ headers }) => headers.authorization))];
  expect([keysOf(judge), keysOf(proposer)]).toEqual([['Bearer the-key-of-the-judge'], [undefined]]);
  expect((await ccforge('status')).stdout).toMatch(
    /Judge rater: 6 replies, 5 model-labelled ratings, [\d,]+ tokens in.* spent, and up to \$0\.0\d more/,
  );
});
