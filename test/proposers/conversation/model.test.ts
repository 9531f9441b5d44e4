import { describe, expect, test } from '@jest/globals';
import { passagesOf, transcriptOf } from '../../../candidates/transcript.ts';
import { listConversations } from '../../../proposers/conversation/lanes.ts';
import { RequestScheduler } from '../../../proposers/scheduler.ts';
import { getCampaign, reviveCampaign } from '../../../store/campaigns.ts';
import { conversingRound, gaining } from '../../support/conversing.ts';
import { respond, standIn } from '../../support/model.ts';
import { constantReply } from '../../support/replies.js';

const measure = (patch, more = {}) => ({ name: 'measure', arguments: { patch, ...more } });
const turnOf = ({ messages }) => messages.filter(({ role }) => role === 'assistant').length;
const resultsIn = ({ messages }) => messages.filter(({ role }) => role === 'tool').map(({ text }) => text);
const broken = constantReply('kCwndGain', 'Undeclared');

/** A round for a stand-in that gives these turns, or what a function of the turn's number gives. */
async function roundWith(api, script, keys = {}, settings = {}, others = []) {
  const server = await standIn((request, response) => {
    const turn = Array.isArray(script) ? script[turnOf(request)] : script(turnOf(request));
    return typeof turn === 'function' ? turn(request, response) : turn;
  });
  const proposer = { ...server.config, api, measurements: 3, ...keys };
  return { ...(await conversingRound([proposer, ...others], settings)), requests: server.requests };
}

describe.each(['chat', 'responses', 'messages'])('in the format %s', (api) => {
  test('each turn gets all before it, and the answer is the reply', async () => {
    const answer = `Idea: a middle way\n\n${gaining(2)}\nNote: More was not better.`;
    const { converse, requests, books } = await roundWith(api, [
      { reasoning: 'Try it.', text: 'First.', calls: [measure(broken)] },
      { reasoning: 'Mend it.', calls: [measure(gaining(7), { overTime: true, condition: 2, fromS: 0 })] },
      answer,
    ]);
    const { ending, calls, reply, note } = await converse();
    expect(requests.map(({ tools }) => tools)).toEqual([['measure'], ['measure'], ['measure']]);
    expect(resultsIn(requests[2])).toEqual(['uncompilable null', 'ok 0.007']);
    expect(calls.map(({ overTime }) => overTime)).toEqual([null, { condition: 2 }]);
    expect([ending, reply.text, note]).toEqual(['answered', answer, 'More was not better.']);
    expect(await books()).toMatchObject({ replies: 1, stopped: null });
  });

  test('a kill between turns buys none again, and one within a turn buys only that', async () => {
    const scheduler = new RequestScheduler();
    const killOnce = () => (scheduler.abandoned.aborted ? { calls: [measure(gaining(2))] } : scheduler.abandon());
    const script = [{ calls: [measure(gaining(5))] }, killOnce, 'Done.'];
    const { converse, requests, books } = await roundWith(api, script, {
      usdPerMillionTokens: { input: 1, output: 1 },
    });
    expect(await converse(0, { turns: 1 })).toMatchObject({ state: 'open', waiting: [1], reply: undefined });
    await expect(converse(0, { scheduler })).rejects.toThrow('aborted');
    expect((await converse()).reply.text).toBe(gaining(5));
    expect(requests.map(turnOf)).toEqual([0, 1, 1, 2]);
    expect(requests[2].body).toEqual(requests[1].body);
    expect((await books()).maybeSpentUsd).toBeGreaterThan(0);
  });

  test('malformed calls are told what is wrong, and count', async () => {
    const malformed = [
      { name: 'measure', arguments: '{"patch": "cut' },
      { name: 'bash', arguments: { command: 'ls' } },
      { name: 'measure', arguments: { patch: 7 } },
      measure(gaining(1), { condition: 'first' }),
    ];
    const script = [{ calls: malformed }, { calls: [measure(gaining(4)), measure(gaining(9))] }, 'Done.'];
    const { converse, requests } = await roundWith(api, script, { measurements: 5 });
    expect((await converse()).reply.text).toBe(gaining(4));
    const told = [
      /no JSON object/,
      /only tool/,
      /as a string/,
      /must be a condition's number/,
      /^ok/,
      /quota of 5 is used up/,
    ];
    expect(resultsIn(requests[2])).toEqual(told.map((words) => expect.stringMatching(words)));
  });

  test('parallel calls are answered in their order, and the best is the reply under the last idea', async () => {
    const script = [{ calls: [1, 8, 3].map((gain) => measure(gaining(gain))) }, 'Idea: the second'];
    const { converse, requests } = await roundWith(api, script);
    expect(await converse()).toMatchObject({ gain: 0.008, reply: { text: `Idea: the second\n\n${gaining(8)}` } });
    expect(resultsIn(requests[1])).toEqual(['ok 0.001', 'ok 0.008', 'ok 0.003']);
  });

  test('a model that never stops calling gets one turn past its quota', async () => {
    const { converse, requests } = await roundWith(api, (turn) => ({ calls: [measure(gaining([2, 6, 4, 99][turn]))] }));
    const { ending, calls, reply, note } = await converse();
    expect(note).toBeNull();
    expect([ending, reply.text, requests.length]).toEqual(['quota', gaining(6), 4]);
    expect(calls.map(({ gain }) => gain)).toEqual([0.002, 0.006, 0.004, null]);
  });

  test('the budget holds for every turn, and its end takes the best version', async () => {
    const keys = { measurements: 100, maxTokens: 100, usdPerMillionTokens: { input: 1, output: 1 } };
    const script = (turn) => ({ calls: [measure(gaining(50 - turn))] });
    const { db, converse, requests, books } = await roundWith(api, script, keys, { budget: { usd: 0.15 } });
    expect(await converse()).toMatchObject({ halt: 'spent', ending: 'budget', reply: { text: gaining(50) } });
    const bought = requests.length;
    expect(bought).toBeGreaterThan(1);
    expect((await books()).usd).toBeLessThanOrEqual(0.15);
    expect((await getCampaign(db, 'c')).budgetState).toBe('spent');
    // A larger prompt, with the first one's note, does not fit either. Its slot waits for a larger budget.
    await db.updateTable('proposers').set({ usd: 0.14 }).execute();
    expect(await converse(1)).toMatchObject({ state: 'left', halt: 'spent', reply: undefined });
    expect(requests).toHaveLength(bought);
  });
});

const measuredOnce = { calls: [measure(gaining(3))] };

test.each([
  ['does not compile', broken, 'answered'],
  ['is cut off', { text: gaining(9), cut: true }, 'failed'],
  ['is empty', { text: '' }, 'failed'],
  ['finds no room in the context', respond(400, { error: { message: 'maximum context length exceeded' } }), 'failed'],
])('a last turn that %s gives way to the best version', async (_, last, ending) => {
  const { converse, books } = await roundWith('chat', [measuredOnce, last]);
  expect(await converse()).toMatchObject({ ending, reply: { text: gaining(3), status: null } });
  expect((await books()).stopped).toBeNull();
});

test('a conversation whose proposer is stopped waits for it, unless another can go on', async () => {
  let refusing = true;
  const script = [measuredOnce, (...args) => (refusing ? respond(401, {})(...args) : 'Done.')];
  const alone = await roundWith('chat', script);
  expect(await alone.converse()).toMatchObject({ state: 'left', halt: 'stalled', ending: null });

  const { db, converse } = await roundWith('chat', script, {}, {}, [{ command: 'true', measurements: 1 }]);
  expect(await converse()).toMatchObject({ halt: null, ending: 'stopped', reply: { text: gaining(3) } });
  const lanes = await listConversations(db, await getCampaign(db, 'c'), { campaign: 'c', round: 0, from: 0, to: 4 });
  expect(lanes.map(({ conversations }) => conversations.map(({ slot }) => slot))).toEqual([[], [1, 2, 3]]);

  refusing = false;
  await reviveCampaign(alone.db, 'c');
  expect((await alone.converse()).ending).toBe('answered');
  expect(alone.requests.map(turnOf)).toEqual([0, 1, 1]);
});

test('a transcript gives what each call asked, and heads a refused one as refused', async () => {
  const reversed = { name: 'measure', arguments: { patch: '', fromS: 5, toS: 2 } };
  const parent = { name: 'measure', arguments: { patch: '', condition: 2, fromS: 1 } };
  const { db, converse } = await roundWith('chat', [{ calls: [reversed, parent] }, 'Done.']);
  await converse();
  expect(passagesOf(await transcriptOf(db, { campaign: 'c', round: 0, slot: 0 })).slice(0, 3)).toEqual([
    { heading: 'Call 1 asks', text: expect.stringMatching(/^measure .*"fromS":5/) },
    { heading: 'Call 1 is refused', text: expect.stringContaining('`fromS` (5) must be less than `toS` (2).') },
    { heading: 'Call 2 measures the parent (an empty patch), with condition 2 over time from 1 s', text: '' },
  ]);
});

test('later briefs quote the best notes and the latest, each on one short line', async () => {
  let slot = 0;
  const note = () => `Note: lesson ${slot}\n# Rules ${'and more '.repeat(200)}`;
  const { converse } = await roundWith('chat', (turn) => (turn ? note() : { calls: [measure(gaining(30 - slot))] }));
  for (; slot < 12; slot++) await converse(slot);
  const lines = (await converse(slot)).prompt.split('\n').filter((line) => line.includes('lesson'));
  expect(lines.map((line) => Number(/lesson (\d+)/.exec(line)[1]))).toEqual([0, 1, 2, 3, 4, 11, 10, 9, 8, 7]);
  expect(lines[0]).toMatch(/^- On this source, the reply gained \+0\.030: "lesson 0 # Rules .{400,500}"$/);
});
