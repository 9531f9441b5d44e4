import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { Judging } from '../../../proposers/judge/judging.ts';
import { RequestScheduler } from '../../../proposers/scheduler.ts';
import { likenessOf } from '../../../search/likeness.ts';
import { campaignStatus } from '../../../store/status.ts';
import { respond, standIn } from '../../support/model.ts';
import { differentReplies, sampledCampaign } from '../../support/sampled-campaign.ts';

/** Has a stand-in judge the six pairs of each of two proposers. */
async function judged(answer, model = {}, settings = {}) {
  const { config, requests } = await standIn(answer, model);
  const { db, campaign } = await sampledCampaign([differentReplies(4), differentReplies(4)], {
    judge: config,
    ...settings,
  });
  const errors = [];
  const log = { warn() {}, error: (_, line) => errors.push(line) };
  const job = { campaign, model: config, cancelled: new AbortController().signal };
  await new Judging({ db, log }, new RequestScheduler(), job).rateAll();
  return { requests, errors, status: await campaignStatus(db, 'c'), likeness: await likenessOf(db, campaign) };
}

test('a fault that will not heal stops the judge with one line', async () => {
  const { requests, errors, status } = await judged(respond(401, { error: 'Incorrect API key' }), { concurrency: 3 });
  expect(requests.length).toBeLessThanOrEqual(3);
  expect(errors).toEqual([expect.stringMatching(/^The judge is stopped.*wants a key/)]);
  expect(status).toMatchObject({
    judge: { replies: 0, stopped: expect.stringContaining('401') },
    proposers: [{ stopped: null }, { stopped: null }],
  });
});

test('a fault that heals is waited out, but not for long', async () => {
  const limited = (ms) => respond(429, { error: 'Slow down' }, { 'retry-after-ms': String(ms) });
  // The second wait alone is within the ten minutes, but not after the first.
  const script = [limited(20), () => 'Rating: 2', limited(200), limited(599_900)];
  const { requests, status } = await judged((request, response) => script[request.index](request, response));
  expect(requests).toHaveLength(4);
  expect(status.judge).toMatchObject({ rated: 1, stopped: expect.stringContaining('no more than 10 minutes') });
});

test('the budget holds with requests in flight, and its end leaves each proposer some ratings', async () => {
  const model = { concurrency: 8, maxTokens: 10, usdPerMillionTokens: { input: 0, output: 100_000 } };
  // Each reply costs $0.50, and is held at $1.
  const { requests, status, likeness } = await judged(() => sleep(20, 'Close. Rating: 5 / 5'), model, {
    budget: { usd: 3.2 },
  });
  expect(requests).toHaveLength(5);
  expect(status.judge).toMatchObject({ usd: 2.5, rated: 5, stopped: expect.stringContaining('budget.usd') });
  expect(likeness).toMatchObject([{ judged: { meanRating: 5 } }, { judged: { meanRating: 5 } }]);
});

test('a reply that is cut gives no rating', async () => {
  const cut = { choices: [{ message: { content: 'Rating: 3' }, finish_reason: 'length' }] };
  expect((await judged(respond(200, cut))).status.judge).toMatchObject({ replies: 12, rated: 0, stopped: null });
});
