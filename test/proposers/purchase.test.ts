import { describe, expect, test } from '@jest/globals';
import { RequestScheduler } from '../../proposers/scheduler.ts';
import { reviveCampaign } from '../../store/campaigns.ts';
import { deleteCampaign } from '../../store/delete-campaign.ts';
import { unbuiltReplies } from '../../store/replies.ts';
import { leaseMs, reserve } from '../../store/spending.ts';
import { until } from '../support/cli.js';
import { sendDelta, sendEvent } from '../support/model-server.js';
import { respond, standIn } from '../support/model.ts';
import { openRound } from '../support/open-round.ts';
import { scratch } from '../support/scratch.ts';

// A request is held at $1, and one with this usage costs $0.25.
const prices = { maxTokens: 100, usdPerMillionTokens: { input: 0, output: 10_000 } };
const usage = { prompt_tokens: 700, completion_tokens: 25 };

const finishing = (delta, reason) => (_request, response) => {
  sendDelta(response, delta, reason);
  sendEvent(response, { choices: [], usage });
  response.end();
};
const whole = finishing({ content: 'An answer.' }, 'stop');
const broken = finishing({ content: 'Half' }, null);
const unreported = (_request, response) => {
  sendDelta(response, { content: 'Half' });
  response.end();
};
const flagged = respond(400, { error: { code: 'invalid_prompt', message: 'Flagged' } });

async function buying(answer, slots, { concurrency = 1, ...settings } = {}) {
  const { config, requests } = await standIn(answer, { ...prices, concurrency });
  return { requests, ...(await openRound(slots, { proposers: [config], ...settings })) };
}

const everySlot = { campaign: 'c', round: 0, from: 0, to: 1000 };

describe('a proposer that is paid for nothing', () => {
  test.each([
    ['an empty reply', finishing({ content: '' }, 'stop'), /empty reply/, 0],
    ['a broken stream', broken, /before the end of the reply/, 0],
    ['an error with usage', respond(200, { error: { message: 'GPU lost' }, usage }), /GPU lost/, 0],
    ['reasoning up to the limit', finishing({ reasoning: 'Hm' }, 'length'), /on reasoning.*Raise maxTokens/, 0],
    ['tagged reasoning up to the limit', finishing({ content: '<think>Hm' }, 'length'), /on reasoning/, 0],
    ['reasoning alone', finishing({ content: '<think>Hm</think>' }, 'stop'), /only reasoning/, 0],
    ['half an answer', finishing({ content: 'Half' }, 'aborted'), /"aborted"/, 5],
  ])('%s stops it after five, at the reported cost', async (_kind, answer, cause, toBuild) => {
    const { fill, requests, books, errors, db } = await buying(answer, 40);
    expect(await fill()).toBe('stalled');
    expect([requests.length, errors.length]).toEqual([5, 1]);
    const stopped = expect.stringMatching(cause);
    expect(await books()).toMatchObject({ stopped, inputTokens: 3500, spentUsd: 1.25, maybeSpentUsd: 0, usd: 1.25 });
    // Only what is built can be sent back for repair.
    expect(await unbuiltReplies(db, everySlot)).toHaveLength(toBuild);
  });

  test('two processes together lose little more than they have in flight, and resuming buys one try', async () => {
    let answer = unreported;
    const { fill, requests, books, db } = await buying((...given) => answer(...given), 40, { concurrency: 4 });
    await Promise.all([fill({ from: 0, to: 20 }), fill({ from: 20, to: 40 })]);
    const lost = requests.length;
    expect(lost).toBeLessThanOrEqual(8 + 2);
    expect(await books()).toMatchObject({ inputTokens: 0, spentUsd: 0, maybeSpentUsd: lost, usd: lost });

    await reviveCampaign(db, 'c');
    expect([await fill(), requests.length]).toEqual(['stalled', lost + 1]);
    answer = whole;
    await reviveCampaign(db, 'c');
    expect(await fill()).toBeNull();
    expect(await books()).toMatchObject({ replies: 40, spentUsd: 10, maybeSpentUsd: lost + 1, stopped: null });
  });

  test('one that has answered gets ten tries, and an answer starts the count anew', async () => {
    const answer = (request, response) => ([0, 10].includes(request.index) ? whole : broken)(request, response);
    const { fill, requests } = await buying(answer, 40);
    expect([await fill(), requests.length]).toEqual(['stalled', 21]);
  });

  test('failures that come back ahead of an answer do not stop it', async () => {
    const answer = async (request, response) => {
      if (request.index < 8) await until('all are sent', () => requests.length >= 8);
      if (request.index < 7) return broken(request, response);
      if (request.index === 7) await until('the others have failed', async () => (await books()).spentUsd === 1.75);
      whole(request, response);
    };
    const { fill, books, requests } = await buying(answer, 8, { concurrency: 8 });
    expect(await fill()).toBeNull();
    expect(await books()).toMatchObject({ replies: 8, stopped: null });
  });

  test('a budget that ends first does not hide the cause', async () => {
    const { fill, books } = await buying(unreported, 40, { budget: { usd: 2.5 } });
    expect(await fill()).toBe('stalled');
    expect(await books()).toMatchObject({ usd: 2, stopped: expect.stringMatching(/budget.usd.*before the end/) });
  });

  test('a refusal is free, and is tried again without limit', async () => {
    const busy = respond(503, { error: 'Busy' });
    const { fill, books } = await buying(
      (request, response) => (request.index < 20 ? busy : whole)(request, response),
      2,
    );
    expect(await fill()).toBeNull();
    expect(await books()).toMatchObject({ replies: 2, usd: 0.5, stopped: null });
  });

  test('a command that fails after its first reply is stopped too', async () => {
    const command = { command: 'mkdir once && echo An answer.', cwd: scratch(), usdPerReply: 1 };
    const { fill, books } = await openRound(40, { proposers: [command] });
    expect(await fill()).toBe('stalled');
    expect(await books()).toMatchObject({ spentUsd: 1, maybeSpentUsd: 10, stopped: expect.stringMatching(/exited/) });
  });
});

describe('a flagged prompt', () => {
  test('fails its slot, for nothing, and is not repaired', async () => {
    const answer = (request, response) => (request.index === 12 ? whole : flagged)(request, response);
    const { fill, books, db } = await buying(answer, 30);
    expect(await fill()).toBeNull();
    expect(await books()).toMatchObject({ replies: 30, usd: 0.25, stopped: null });
    expect(await unbuiltReplies(db, everySlot)).toMatchObject([{ slot: 12 }]);
    const first = await db.selectFrom('replies').selectAll().where('slot', '=', 0).executeTakeFirst();
    expect(first).toMatchObject({ status: 'unparsed', reason: expect.stringMatching(/moderation.*Flagged/) });
  });

  test('is not sent thousands of times if no prompt ever passes', async () => {
    const { fill, requests } = await buying(flagged, 50);
    expect([await fill(), requests.length]).toEqual(['stalled', 20]);
  });
});

describe('a worker that stops', () => {
  async function withThreeInFlight() {
    const held = [];
    const round = await buying((request, response) => void held.push(() => whole(request, response)), 9, {
      concurrency: 3,
    });
    const scheduler = new RequestScheduler();
    const attempt = round.attempt(scheduler);
    await until('three are sent', () => held.length === 3);
    expect(scheduler.inFlight()).toEqual({ count: 3, mostUsd: 3 });
    return { ...round, scheduler, attempt, held };
  }

  test('keeps the replies in flight, and asks for no more', async () => {
    const { scheduler, attempt, held, books, requests } = await withThreeInFlight();
    scheduler.close();
    held.forEach((answer) => answer());
    await attempt;
    expect([requests.length, scheduler.inFlight().count]).toEqual([3, 0]);
    expect(await books()).toMatchObject({ replies: 3, spentUsd: 0.75, maybeSpentUsd: 0 });
  });

  test('books what it abandons as money that may have been spent, and holds it against no proposer', async () => {
    const { scheduler, attempt, books, db } = await withThreeInFlight();
    scheduler.abandon();
    await attempt;
    expect(await books()).toMatchObject({ replies: 0, spentUsd: 0, maybeSpentUsd: 3 });
    expect(await db.selectFrom('proposers').selectAll().execute()).toMatchObject([{ usd: 3, fruitlessStreak: 0 }]);
  });

  test('keeps nothing for a campaign that was deleted meanwhile', async () => {
    const { attempt, held, db } = await withThreeInFlight();
    await deleteCampaign(db, 'c');
    held.forEach((answer) => answer());
    await attempt;
    expect(await unbuiltReplies(db, everySlot)).toEqual([]);
  });

  test('by being killed leaves its requests in the books, and nobody waits for them for long', async () => {
    const { db, fill, books } = await buying(whole, 9, { budget: { usd: 3.6 } });
    await reserve(db, { campaign: 'c', spender: 0 }, 2, () => undefined);
    await db
      .updateTable('reservations')
      .set({ renewedMs: Date.now() - leaseMs + 500 })
      .execute();
    expect(await books()).toMatchObject({ spentUsd: 0, maybeSpentUsd: 2, usd: 2 });
    expect(await fill()).toBe('spent');
    expect(await books()).toMatchObject({ replies: 3, spentUsd: 0.75, maybeSpentUsd: 2 });
  });
});

test('a stated cost counts against the budget, even at a price of zero', async () => {
  const body = { choices: [{ message: { content: 'An answer.' } }], usage: { ...usage, cost: 2 } };
  const { config } = await standIn(respond(200, body), { usdPerMillionTokens: { input: 0, output: 0 } });
  const { fill, books } = await openRound(9, { proposers: [config], budget: { usd: 3 } });
  expect(await fill()).toBe('spent');
  expect(await books()).toMatchObject({ replies: 2, spentUsd: 4 });
});

describe('a custom proposer', () => {
  const withOwn = (own) => openRound(20, { proposers: [{ custom: 'own' }] }, { own });

  test.each([
    ['text', /expected object, received string/],
    [undefined, /expected object/],
    [{ reply: 'text' }, /text: .*expected string/],
    [{ text: 'text', usage: { inputTokens: NaN, outputTokens: 1 } }, /usage.inputTokens/],
    [{ text: 'text', usage: { prompt_tokens: 1 } }, /usage.inputTokens/],
  ])('that returns %j is stopped', async (returned, cause) => {
    const { fill, books } = await withOwn({ propose: async () => returned });
    expect(await fill()).toBe('stalled');
    expect(await books()).toMatchObject({ replies: 0, stopped: expect.stringMatching(cause) });
  });

  test('that is a bare function is stopped', async () => {
    const { fill, books } = await withOwn(async () => ({ text: 'text' }));
    expect(await fill()).toBe('stalled');
    expect((await books()).stopped).toMatch(/method named propose/);
  });

  test('is tried again after any other error', async () => {
    let calls = 0;
    const { fill, books } = await withOwn({
      propose: async () => (++calls < 30 ? Promise.reject(new Error('Away')) : { text: 'text', usage: null }),
    });
    expect([await fill(), (await books()).replies]).toEqual([null, 20]);
  });

  test('cannot hold up a worker that abandons it', async () => {
    const { attempt } = await withOwn({ propose: () => new Promise(() => {}) });
    const scheduler = new RequestScheduler();
    const attempting = attempt(scheduler);
    await until('it is asked', () => scheduler.inFlight().count === 8);
    scheduler.abandon();
    expect((await attempting).stored).toBe(0);
  });
});
