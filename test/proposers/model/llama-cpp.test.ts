import { describe, expect, test } from '@jest/globals';
import { apiNames } from '../../../proposers/model/apis.ts';
import { argumentsOf } from '../../../proposers/model/conversation.ts';
import { takeTurn } from '../../../proposers/model/turn.ts';
import { faultOf } from '../../support/model.ts';

// docs/providers.md says how to start the server. The overflows need its context to be 512 tokens.
const baseUrl = process.env.CCFORGE_TEST_LLAMA_URL;
const timeoutMs = 180_000;

const parameters = { type: 'object', properties: { patch: { type: 'string' } }, required: ['patch'] };
const tools = [{ name: 'measure', description: 'Measures a patch.', parameters }];
const user = (text) => ({ role: 'user', text });
const resultOf = ({ id }) => ({ role: 'tool', callId: id, text: 'Score 1.' });
const story = (start, sentences) => ({
  messages: [user(`${start}${' The river runs past the old mill.'.repeat(sentences)} Tell a long story.`)],
});

/** A tiny model calls a tool only by imitation. */
function example(patch) {
  const call = { id: patch, name: 'measure', arguments: JSON.stringify({ patch }) };
  return [user(`Measure the patch ${patch}.`), { role: 'assistant', text: '', calls: [call] }, resultOf(call)];
}

(baseUrl ? describe : describe.skip).each(apiNames)('a real llama.cpp server, through the API %s,', (api) => {
  const turn = (conversation, settings = {}) =>
    takeTurn(
      { api, baseUrl, model: 'tiny', temperature: 0, maxTokens: 60, concurrency: 4, ...settings },
      { ...conversation, seed: 1, signal: new AbortController().signal },
    );
  const slowly = (name, body) => test(name, body, timeoutMs);

  slowly('gives a whole reply, and reads a repeated prompt from its cache', async () => {
    const messages = [{ ...user('Answer in one word. What is the capital of France?'), cachePoints: [19] }];
    const first = await turn({ messages });
    expect(first).toMatchObject({ cut: false, message: { text: expect.stringContaining('Paris') } });
    const { usage } = await turn({ messages });
    expect(usage.inputTokens).toBe(first.usage.inputTokens);
    expect(usage.cachedInputTokens).toBeGreaterThan(0);
  });

  slowly('cuts a reply at maxTokens', async () => {
    expect(await turn(story('', 0), { maxTokens: 3 })).toMatchObject({ cut: true, usage: { outputTokens: 3 } });
  });

  slowly('calls a tool, and takes its result', async () => {
    const messages = [...example('red'), ...example('green'), user('Measure the patch blue.')];
    const { message, cut, usage } = await turn({ messages, tools });
    expect([cut, message.calls.map(argumentsOf)]).toEqual([false, [{ patch: 'blue' }]]);
    messages.push(message, ...message.calls.map(resultOf), user('What is the capital of France?'));
    const last = await turn({ messages, tools, mayCallTools: false }, { maxTokens: 4 });
    expect(last.usage.inputTokens).toBeGreaterThan(usage.inputTokens + usage.outputTokens);
    expect(last.usage.cachedInputTokens).toBeGreaterThanOrEqual(usage.inputTokens);
  });

  slowly('tells a prompt that is too long from too many prompts at once', async () => {
    const alone = await faultOf(turn(story(api, 80)));
    expect(alone).toMatchObject({ heals: false, message: expect.stringContaining('no room for the prompt') });
    const together = await Promise.allSettled([1, 2, 3, 4].map((number) => turn(story(`${number} ${api}`, 22))));
    const faults = together.flatMap(({ reason }) => reason?.message ?? []);
    expect(faults).toContainEqual(expect.stringContaining('concurrency: 4 overflows it'));
  });
});
