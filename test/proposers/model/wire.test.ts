import { describe, expect, test } from '@jest/globals';
import { endpointOf } from '../../../proposers/model/apis.ts';
import { usdOf, worstCaseUsd } from '../../../proposers/model/cost.ts';
import { knowledgeOf } from '../../../proposers/model/dialect.ts';
import { missingKey } from '../../../proposers/model/key.ts';
import { modelKind } from '../../../proposers/model/kind.ts';
import { promptMessage } from '../../../proposers/model/proposer.ts';
import { chatFormat } from '../../../proposers/model/wire/chat.ts';
import { responsesFormat } from '../../../proposers/model/wire/responses.ts';
import { sendDelta, sendEvent } from '../../support/model-server.js';
import { faultOf, respond, standIn } from '../../support/model.ts';

const tools = [{ name: 'measure', description: 'Measures a patch.', parameters: { type: 'object' } }];
const question = { role: 'user', text: 'Improve it.' };
const opening = { messages: [question], tools };
const after = ({ message }) => ({
  messages: [question, message, ...message.calls.map(({ id }) => ({ role: 'tool', callId: id, text: 'ok' }))],
  tools,
});
const bodyOf = (format, config, conversation) => format.body(config, conversation, knowledgeOf(config).dialect);
const promptOn = (source) => `${'A brief. '.repeat(40)}\n# Source\n${source.repeat(200)}`;
const streaming =
  (...events) =>
  (_request, response) => {
    for (const event of events) sendEvent(response, event, event.type);
    response.end();
  };

describe('chat completions', () => {
  const turnOf = async (...deltas) => {
    const { turn } = await standIn((_request, response) => {
      for (const delta of deltas) sendDelta(response, delta);
      sendDelta(response, {}, 'stop');
      response.end();
    });
    return turn(opening);
  };
  const piece = (fields, name, more) => ({ tool_calls: [{ ...fields, function: { name, arguments: more } }] });

  test.each([
    [
      'interleaved',
      piece({ index: 0, id: 'a' }, 'm', '['),
      piece({ index: 1, id: 'b' }, 'm', '[2]'),
      piece({ index: 0 }, '', '1]'),
    ],
    ['all at index 0', piece({ index: 0, id: 'a' }, 'm', '[1]'), piece({ index: 0, id: 'b' }, 'm', '[2]'), {}],
    ['with no index and no id', piece({}, 'm', '[1]'), piece({}, 'm', '[2]'), {}],
    ['whose arguments are no string', piece({ index: 0 }, 'm', [1]), piece({ index: 1 }, 'm', [2]), {}],
  ])('two calls %s are read', async (_form, ...deltas) => {
    const { calls } = (await turnOf(...deltas)).message;
    expect(calls.map((call) => call.name + call.arguments)).toEqual(['m[1]', 'm[2]']);
    expect(new Set(calls.map(({ id }) => id)).size).toBe(2);
  });

  test("OpenRouter's details and Gemini's signature go back where they came", async () => {
    const detail = (more) => ({ reasoning_details: [{ type: 'reasoning.text', index: 0, ...more }] });
    const extra_content = { google: { thought_signature: 'sealed' } };
    const calling = piece({ id: 'a', extra_content }, 'measure', '{}');
    const turn = await turnOf(detail({ text: 'hm' }), detail({ text: 'm' }), detail({ signature: 's' }), calling);
    expect(bodyOf(chatFormat, { model: 'm' }, after(turn)).messages[1]).toMatchObject({
      reasoning_details: [{ type: 'reasoning.text', index: 0, text: 'hmm', signature: 's' }],
      tool_calls: [{ extra_content }],
    });
  });

  test('a server that does not want its reasoning back is asked without it', async () => {
    const refuse = respond(400, { error: "property 'reasoning_content' is unsupported" });
    const calling = { reasoning: 'hmm', calls: [{ id: 'a', name: 'measure', arguments: {} }] };
    const { turn } = await standIn((request, response) =>
      request.messages[1]?.reasoning ? refuse(request, response) : calling,
    );
    const next = after(await turn(opening));
    expect(await faultOf(turn(next))).toMatchObject({ heals: true });
    expect((await turn(next)).cut).toBe(false);
  });
});

describe('Responses', () => {
  const api = 'responses';
  const saying = (text, phase) => ({ type: 'message', phase, content: [{ type: 'output_text', text }] });

  test('the effort is merged with extra fields, and the provider stores nothing', async () => {
    const settings = { api, reasoningEffort: 'low', maxTokens: 50, extraBody: { reasoning: { summary: 'auto' } } };
    const { propose, requests } = await standIn(() => 'ok', settings);
    await propose();
    const expected = { reasoning: { effort: 'low', summary: 'auto' }, max_output_tokens: 50, store: false };
    expect(requests[0]).toMatchObject({ url: '/v1/responses', body: expected });
  });

  test('phases go back, reasoning that only an id could find does not, and the cache is counted', async () => {
    const output = [
      { type: 'reasoning', id: 'rs', summary: [] },
      saying('One.', 'commentary'),
      saying('Two.', 'final_answer'),
    ];
    const usage = {
      input_tokens: 90,
      output_tokens: 9,
      input_tokens_details: { cached_tokens: 50, cache_write_tokens: 30 },
    };
    const { turn, config } = await standIn(streaming({ type: 'response.completed', response: { output, usage } }), {
      api,
    });
    const first = await turn(opening);
    expect(first.message.text).toBe('One.\n\nTwo.');
    expect(first.usage).toEqual({ inputTokens: 90, outputTokens: 9, cachedInputTokens: 50, cacheWriteTokens: 30 });
    const { input } = bodyOf(responsesFormat, config, after(first));
    expect(input.map(({ phase }) => phase)).toEqual([undefined, 'commentary', 'final_answer']);
  });

  test('a failed response is judged by its error alone', async () => {
    const response = { status: 'failed', error: { message: 'Try again.' }, instructions: 'context window' };
    const { propose } = await standIn(streaming({ type: 'response.failed', response }), { api });
    expect(await faultOf(propose())).toMatchObject({ heals: true, message: expect.stringContaining('Try again.') });
  });

  test('a reply that used all of maxTokens is cut, whatever its status', async () => {
    const { propose } = await standIn(() => 'x'.repeat(80), { api, maxTokens: 20 });
    expect(await propose()).toMatchObject({ cut: true, cutReason: expect.stringContaining('maxTokens') });
  });
});

test.each([
  [{ model: 'gpt-5.6' }, true],
  [{ model: 'gpt-5' }, false],
  [{ model: 'gpt-5.6', baseUrl: 'https://gateway.example/v1' }, false],
])("OpenAI's formats mark cache points for %j: %s", (config, marked) => {
  for (const format of [chatFormat, responsesFormat]) {
    const body = bodyOf(format, config, { messages: [promptMessage(promptOn('a'))] });
    expect(JSON.stringify(body).includes('prompt_cache_breakpoint')).toBe(marked);
  }
});

describe('Messages', () => {
  const api = 'messages';
  const cacheOf = ({ usage }) => [usage.cachedInputTokens ?? 0, usage.cacheWriteTokens ?? 0];

  test('the brief is cached for every parent, and the source for its own replies', async () => {
    const { propose, requests } = await standIn(() => 'ok', { api });
    expect(cacheOf(await propose({ prompt: promptOn('a') }))).toEqual([0, 143]);
    expect(cacheOf(await propose({ prompt: promptOn('a') }))).toEqual([143, 0]);
    expect(cacheOf(await propose({ prompt: promptOn('b') }))).toEqual([91, 52]);
    expect(cacheOf(await propose({ prompt: 'A prompt that comes once.' }))).toEqual([0, 0]);
    expect(requests[0].messages).toEqual([{ role: 'user', text: promptOn('a') }]);
  });

  test('each turn reads all the turns before it from the cache', async () => {
    const { turn } = await standIn(() => ({ reasoning: 'hmm', calls: [{ name: 'measure', arguments: {} }] }), { api });
    const first = await turn(opening);
    expect((await turn(after(first))).usage.cachedInputTokens).toBe(first.usage.inputTokens);
  });

  test('writing to the cache costs a quarter more, in the worst case too', () => {
    const config = { api, model: 'm', maxTokens: 1, usdPerMillionTokens: { input: 4e6, cachedInput: 1e6, output: 0 } };
    const usage = { inputTokens: 111, cachedInputTokens: 100, cacheWriteTokens: 10, outputTokens: 0 };
    expect(usdOf(config, usage)).toBe(4 + 100 + 50);
    expect(worstCaseUsd(config, '')).toBe(5000);
  });

  test('the effort turns on thinking, unless an extra field takes that out', async () => {
    const { propose, config, requests } = await standIn(() => 'ok', { api, reasoningEffort: 'high' });
    await propose();
    const body = { thinking: { type: 'adaptive' }, output_config: { effort: 'high' }, max_tokens: 32_000 };
    expect(requests[0]).toMatchObject({ url: '/v1/messages', body });
    config.extraBody = { thinking: null };
    await propose();
    expect(requests[1].body).not.toHaveProperty('thinking');
  });

  test.each(['refusal', 'pause_turn', 'model_context_window_exceeded'])(
    'a reply that stops with %s is cut',
    async (stop_reason) => {
      const { propose } = await standIn(respond(200, { content: [{ type: 'text', text: 'half' }], stop_reason }), {
        api,
      });
      expect(await propose()).toMatchObject({
        text: 'half',
        cut: true,
        cutReason: expect.stringContaining(stop_reason),
      });
    },
  );

  test("a limit on spending does not heal, though its status is a rate limit's", async () => {
    const error = { type: 'rate_limit_error', message: 'No.', details: { error_code: 'enforced_spend_limit_reached' } };
    const { propose } = await standIn(respond(429, { type: 'error', error }), { api });
    expect(await faultOf(propose())).toMatchObject({ heals: false, message: expect.stringContaining('no quota') });
  });

  test.each(['', '/', '/v1', '/v1/messages/'])('a baseUrl that ends in "%s" is completed', (ending) => {
    expect(endpointOf({ api, baseUrl: `https://a.example/b${ending}` }).href).toBe('https://a.example/b/v1/messages');
  });

  test("only Anthropic's own server has a default key, and it is Anthropic's", () => {
    process.env.OPENAI_API_KEY = 'another-key';
    delete process.env.ANTHROPIC_API_KEY;
    expect(missingKey({ api, model: 'm' })).toContain('ANTHROPIC_API_KEY is not set');
    expect(missingKey({ api, model: 'm', baseUrl: 'https://gateway.example' })).toBeUndefined();
    process.env.ANTHROPIC_API_KEY = 'some-key';
    process.env.ANTHROPIC_BASE_URL = 'https://gateway.example';
    expect(missingKey({ api, model: 'm' })).toContain('ANTHROPIC_BASE_URL names another server');
  });
});

test.each([
  [{ api: 'messages', temperature: 1 }, 'temperature', /Anthropic/],
  [{ extraBody: { max_output_tokens: 9 } }, 'extraBody', /Use maxTokens/],
  [{ extraBody: { n: 9 } }, 'extraBody', /must not set n,/],
  [{ extraBody: { api_key: 'private' } }, 'extraBody', /must not hold a key/],
])('%j is a mistake in a campaign', (settings, key, words) => {
  expect(modelKind.describe({ model: 'm', ...settings }).mistakes(false)[key]).toMatch(words);
});

test.each([
  [4, /concurrency: 4 overflows it/],
  [1, /no room for the prompt/],
])("llama.cpp's full context is explained at a concurrency of %s", async (concurrency, words) => {
  const error = { code: 500, message: 'Context size has been exceeded.', type: 'server_error' };
  const { propose } = await standIn(respond(500, { error }), { concurrency });
  expect(await faultOf(propose())).toMatchObject({ heals: false, message: expect.stringMatching(words) });
});
