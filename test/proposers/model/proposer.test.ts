import { expect, test } from '@jest/globals';
import { sendDelta, sendEvent } from '../../support/model-server.js';
import { completion, faultOf, respond, standIn } from '../../support/model.ts';

test('a reply is streamed with its usage, and only what the user set is sent', async () => {
  const text = 'é語 code\n'.repeat(200);
  const { propose, requests, config } = await standIn(() => text);
  expect(await propose()).toEqual({ text, cut: false, usage: { inputTokens: 3, outputTokens: 400 } });
  expect(requests).toHaveLength(1);
  expect(requests[0]).toMatchObject({ url: '/v1/chat/completions', headers: { 'x-request-seed': '7' } });
  expect(requests[0].body).toEqual({
    model: config.model,
    messages: [{ role: 'user', content: 'Improve it.' }],
    stream: true,
    stream_options: { include_usage: true },
  });
});

test('sampling settings are passed on, a temperature of 0 too', async () => {
  const settings = { temperature: 0, topP: 0.9, maxTokens: 50, reasoningEffort: 'low' };
  const { propose, requests } = await standIn(() => 'ok', settings);
  await propose();
  expect(requests[0].body).toMatchObject({ temperature: 0, top_p: 0.9, max_tokens: 50, reasoning_effort: 'low' });
});

test.each([
  ['stream_options', { detail: [{ loc: ['body', 'stream_options'], msg: 'Extra inputs are not permitted' }] }],
  ['max_tokens', { error: { message: "'max_tokens' is not supported. Use 'max_completion_tokens' instead." } }],
  ['stream', { error: { message: 'Your organization must be verified to stream this model.' } }],
])('a server that refuses %s is asked without it the next time', async (option, error) => {
  const answer = (request, response) =>
    (request.body[option] ? respond(400, error) : respond(200, completion('ok')))(request, response);
  const { propose, requests } = await standIn(answer, { maxTokens: 50 });
  const faults = await Promise.all([faultOf(propose()), faultOf(propose())]);
  expect(faults).toMatchObject([{ heals: true }, { heals: true }]);
  expect((await propose()).text).toBe('ok');
  expect(requests).toHaveLength(3);
  expect(requests[2].body.max_tokens ?? requests[2].body.max_completion_tokens).toBe(50);
});

test('a refusal that outlasts the fallback does not heal', async () => {
  const { propose } = await standIn(respond(400, { error: 'unknown field stream_options' }));
  expect(await faultOf(propose())).toMatchObject({ heals: true });
  expect(await faultOf(propose())).toMatchObject({ heals: false });
});

test.each([
  ['before the headers', () => {}],
  ['in the stream', (response) => sendDelta(response, { content: 'half' })],
])('an abort %s is thrown as it is, and hangs up', async (_moment, begin) => {
  const controller = new AbortController();
  const reason = new Error('cancelled');
  let closed;
  const { propose } = await standIn((_request, response) => {
    closed = new Promise((resolve) => response.once('close', resolve));
    begin(response);
    setTimeout(() => controller.abort(reason), 20);
  });
  await expect(propose({ signal: controller.signal })).rejects.toBe(reason);
  await closed;
});

test.each([
  ['stop', '', { heals: true, billed: true, message: expect.stringContaining('empty reply') }],
  ['error', 'half', { heals: true }],
])('a finish of "%s" after "%s" is a fault', async (finish, content, expected) => {
  const { propose } = await standIn((_request, response) => {
    sendDelta(response, { reasoning: 'hmm' });
    sendDelta(response, { content }, finish);
    sendEvent(response, '[DONE]');
  });
  expect(await faultOf(propose())).toMatchObject(expected);
});

const finishing = (...reasons) =>
  standIn((_request, response) => {
    for (const reason of reasons) sendDelta(response, { content: 'text' }, reason);
    sendEvent(response, '[DONE]');
  });

test.each([['stop'], ['STOP'], ['end_turn'], ['eos'], ['eos_token'], [null], ['null', 'stop']].map((row) => [row]))(
  'a reply that finishes with %j is whole',
  async (reasons) => expect(await (await finishing(...reasons)).propose()).toMatchObject({ cut: false }),
);

test.each(['content_filter: RECITATION', 'insufficient_system_resource', 'aborted', 'abort', 'tool_calls', 'new'])(
  'a reply that finishes with "%s" is cut, and says so, whatever its other chunks say',
  async (reason) => {
    const proposal = await (await finishing('stop', reason, 'stop')).propose();
    expect(proposal).toMatchObject({ cut: true, cutReason: expect.stringContaining(reason) });
  },
);

test.each([
  ['/', '/v1/chat/completions', undefined],
  ['/chat/completions', '/v1/chat/completions', undefined],
  ['/chat/completions/?a=b', '/v1/chat/completions?a=b', undefined],
  ['?api-version=2024-10-21', '/v1/chat/completions?api-version=2024-10-21', 'some-key'],
  ['/chat/completions?api-version=2024-10-21', '/v1/chat/completions?api-version=2024-10-21', 'some-key'],
])('a baseUrl that ends in /v1%s is asked at %s', async (ending, url, azureKey) => {
  process.env.SOME_KEY = 'some-key';
  const { propose, config, requests } = await standIn(() => 'ok', { apiKeyEnv: 'SOME_KEY' });
  config.baseUrl += ending;
  await propose();
  expect([requests[0].url, requests[0].headers['api-key']]).toEqual([url, azureKey]);
});
