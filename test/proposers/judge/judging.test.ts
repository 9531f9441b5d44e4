import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, jest, test } from '@jest/globals';
import { Throttle } from '../../../proposers/throttle.ts';
import { Judging } from '../../../proposers/judge/judging.ts';
import { RequestScheduler } from '../../../proposers/scheduler.ts';
import { likenessOf } from '../../../search/likeness.ts';
import { campaignStatus } from '../../../store/status.ts';
import { respond, standIn } from '../../support/model.ts';
import { differentReplies, sampledCampaign } from '../../support/sampled-campaign.ts';

afterEach(() => jest.restoreAllMocks());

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

test.each([
  ['is cut', respond(200, { choices: [{ message: { content: 'Rating: 3' }, finish_reason: 'length' }] }), 5, /cut off/],
  ['holds no rating', () => 'Hard to say.', 5, /no single rating/],
  ['is empty', () => '', 0, /empty reply/],
])('a judge whose every reply %s is stopped after five', async (_kind, answer, replies, cause) => {
  // The wait between faults is not what is tested.
  jest.spyOn(Throttle.prototype, 'holdFor').mockImplementation(() => {});
  const { requests, status, errors } = await judged(answer);
  expect([requests.length, errors.length]).toEqual([5, 1]);
  expect(status.judge).toMatchObject({ replies, rated: 0, stopped: expect.stringMatching(cause) });
});

test('a flagged pair has no rating, and the judge goes on', async () => {
  const flag = respond(400, { error: { code: 'content_filter', message: 'Filtered' } });
  const { status } = await judged((request, response) => (request.index < 6 ? flag(request, response) : 'Rating: 4'));
  expect(status.judge).toMatchObject({ replies: 12, rated: 6, stopped: null });
});
