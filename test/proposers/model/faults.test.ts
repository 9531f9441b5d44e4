import { expect, test } from '@jest/globals';
import { completion, faultOf, respond, standIn } from '../../support/model.ts';

const error = (message, more = {}) => ({ error: { message, ...more } });
const page = '<!DOCTYPE html>\n<html><head><title>Bad\ngateway</title></head><body>context window</body></html>';

test.each([
  [401, error('Incorrect API key'), false, /wants a key.*apiKeyEnv/],
  [403, page, false, /HTTP 403/],
  [400, [error('API key not valid')], false, /wants a key/],
  [404, error('The model does not exist'), false, /no such model/],
  [400, { detail: 'Invalid model: m' }, false, /no such model.*Invalid model: m/],
  [402, error('Pay first'), false, /no quota/],
  [429, error('You exceeded your quota', { type: 'insufficient_quota' }), false, /no quota/],
  [
    429,
    [error('Quota exceeded for metric: free_tier_requests, limit: 0, model: m\nPlease retry in 20s.')],
    false,
    /quota of 0/,
  ],
  [429, error('Quota exceeded', { details: [{ metadata: { quota_limit_value: '0' } }] }), false, /quota of 0/],
  [429, error('Rate limit reached. Limit 0, Used 0, Requested 1.'), false, /quota of 0/],
  [429, error('Quota exceeded for metric: free_tier_requests, limit: 10, model: m'), true, /limits the rate/],
  [429, error('Rate limit: 0.5 requests a second, remaining limit: 0'), true, /limits the rate/],
  [404, 'Not Found', false, /no path \/v1\/chat\/completions/],
  [429, error('Request too large for your tokens a minute'), false, /no room/],
  [400, { object: 'error', message: 'The maximum context length is 8192' }, false, /no room.*8192/],
  [500, error('the request exceeds the available context size'), false, /no room/],
  [400, error("Unsupported value: 'temperature'"), false, /refuses temperature/],
  [422, 'No\x1b[2J', false, /refuses the request/],
  [200, error('No auth', { code: 401 }), false, /wants a key/],
  [200, error('Empty', { code: 'insufficient_quota' }), false, /no quota/],
  [429, error('You exceeded your current quota of requests a minute'), true, /limits the rate/],
  [408, '', true, /HTTP 408, no reason given/],
  [500, { error: 'runner stopped' }, true, /runner stopped/],
  [502, page, true, /\(HTTP 502, Bad gateway\)/],
  [529, error('Overloaded'), true, /Overloaded/],
  [200, page, true, /web page.*Bad gateway/],
  [200, error('Upstream failed', { code: 502 }), true, /Upstream failed/],
  [200, { choices: [] }, true, /empty reply/],
  [200, completion(null), true, /empty reply/],
  [200, '', true, /before the end/],
  [200, 'OK', true, /other than a completion/],
])('status %s with %j heals: %s', async (status, body, heals, message) => {
  const { propose, requests } = await standIn(respond(status, body), { temperature: 1 });
  const fault = await faultOf(propose());
  expect(fault).toMatchObject({ heals, message: expect.stringMatching(message) });
  if (status !== 200) expect(fault.billed).toBe(false);
  expect(requests).toHaveLength(1);
});

test.each([
  [{ 'retry-after': '7' }, 7000],
  [{ 'retry-after': '7', 'retry-after-ms': '250' }, 250],
  [{ 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' }, 3_600_000],
  [{ 'retry-after': '-1' }, undefined],
  [{ 'retry-after': 'soon' }, undefined],
])('%j asks for a wait of %s ms', async (headers, retryAfterMs) => {
  const { propose } = await standIn(respond(429, error('Slow down'), headers));
  expect((await faultOf(propose())).retryAfterMs).toBe(retryAfterMs);
});

test('a server that is down heals, and costs nothing', async () => {
  const { propose, close } = await standIn(() => 'ok');
  await close();
  expect(await faultOf(propose())).toEqual({ heals: true, message: expect.stringMatching(/out of reach.*REFUSED/) });
});

test('a server that hangs up on a request may charge for it', async () => {
  const { propose } = await standIn((_request, response) => void response.destroy());
  expect(await faultOf(propose())).toMatchObject({ heals: true, billed: true });
});

test.each([
  [400, error('Your prompt was flagged', { code: 'invalid_prompt' })],
  [400, error('The response was filtered', { code: 'content_filter' })],
  [403, error('m requires moderation on OpenAI', { code: 403, metadata: { flagged_input: 'context window' } })],
  [200, error('m requires moderation on OpenAI', { code: 403 })],
  [400, error('This stream was flagged', { code: 'invalid_prompt' })],
])('status %s with %j is a flagged prompt', async (status, body) => {
  const { propose, requests } = await standIn(respond(status, body));
  expect(await faultOf(propose())).toMatchObject({ promptFlagged: true, billed: false });
  await faultOf(propose());
  expect(requests[1].body).toEqual(requests[0].body);
});

test('https to a server without TLS does not heal', async () => {
  const { propose, config } = await standIn(() => 'ok');
  config.baseUrl = config.baseUrl.replace('http:', 'https:');
  expect(await faultOf(propose())).toMatchObject({ heals: false, message: expect.stringContaining('fails TLS') });
});
