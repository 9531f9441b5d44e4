import { describe, expect, test } from '@jest/globals';
import { apiNames } from '../../../proposers/model/apis.ts';
import { argumentsOf, billableText } from '../../../proposers/model/conversation.ts';
import { worstCaseUsd } from '../../../proposers/model/cost.ts';
import { faultOf, respond, standIn } from '../../support/model.ts';

const tools = [{ name: 'measure', description: 'Measures a patch.', parameters: { type: 'object' } }];
const question = { role: 'user', text: 'Improve it.' };
const measure = (given, more = {}) => ({ name: 'measure', arguments: given, ...more });
const resultsFor = ({ calls }) => calls.map(({ id }) => ({ role: 'tool', callId: id, text: `result of ${id}` }));
const script =
  (...replies) =>
  ({ index }) =>
    replies[index];

/** Goes on as another process would, from what was stored. */
const after = (...said) => ({
  messages: JSON.parse(JSON.stringify([question, ...said.flatMap(({ message }) => [message, ...resultsFor(message)])])),
  tools,
});

describe.each(apiNames)('through the API %s', (api) => {
  test('parallel calls and their reasoning come back in the next turn', async () => {
    const patch = 'é語 "code"\n'.repeat(100);
    const calling = { text: 'Two tries.', reasoning: 'hmm '.repeat(200), calls: [measure({ patch }), measure({})] };
    const { turn, requests } = await standIn(script(calling, 'Done.'), { api });
    const first = await turn(after());
    expect(first).toMatchObject({ cut: false, message: { text: 'Two tries.' } });
    expect(first.message.calls.map(argumentsOf)).toEqual([{ patch }, {}]);

    const last = await turn({ ...after(first), mayCallTools: false });
    expect(last.message).toEqual({ role: 'assistant', text: 'Done.', calls: [] });
    expect(requests.map(({ mayCallTools }) => mayCallTools)).toEqual([true, false]);
    expect(requests[1].messages).toEqual([
      question,
      { ...first.message, reasoning: calling.reasoning },
      ...resultsFor(first.message),
    ]);
  });

  test('malformed arguments, unknown tools and repeated ids are data, and the conversation goes on', async () => {
    const calls = [measure('{"patch": "hal', { id: 'same' }), { name: 'other', arguments: '[1]', id: 'same' }];
    const { turn, requests } = await standIn(script({ calls }, { calls: [measure({}, { id: 'same' })] }, 'Done.'), {
      api,
    });
    const first = await turn(after());
    expect(first.message.calls).toMatchObject([{ arguments: '{"patch": "hal' }, { name: 'other', arguments: '[1]' }]);
    expect(first.message.calls.map(argumentsOf)).toEqual([undefined, undefined]);
    const second = await turn(after(first));
    expect((await turn(after(first, second))).message.text).toBe('Done.');
    expect(requests[2].messages[1].calls[0].arguments).toContain('hal');
  });

  test('a cut turn has no calls, and the conversation goes on', async () => {
    const cut = { reasoning: 'hmm', calls: [measure('{"patch": "hal')], cut: true };
    const { turn } = await standIn(script(cut, 'Done.'), { api });
    const first = await turn(after());
    expect(first).toMatchObject({ cut: true, cutReason: expect.stringContaining('maxTokens'), message: { calls: [] } });
    const messages = [...after(first).messages, { role: 'user', text: 'Be brief.' }];
    expect((await turn({ messages, tools })).message.text).toBe('Done.');
  });

  test('arguments without end are cut off at the limit', async () => {
    const { turn } = await standIn(() => ({ calls: [measure({ patch: 'x'.repeat(5000) })] }), { api, maxTokens: 100 });
    expect(await turn(after())).toMatchObject({ cut: true, message: { calls: [] }, usage: { outputTokens: 100 } });
  });

  test('a server that refuses to stream is read whole', async () => {
    const calling = { text: 'One try.', reasoning: 'hmm', calls: [measure({ patch: 'p' })] };
    const answer = (request, response) =>
      request.body.stream ? respond(400, { error: 'Cannot stream.' })(request, response) : calling;
    const { turn } = await standIn(answer, { api });
    expect(await faultOf(turn(after()))).toMatchObject({ heals: true, billed: false });
    const first = await turn(after());
    expect(first).toMatchObject({
      message: { text: 'One try.', calls: [measure('{"patch":"p"}')] },
      usage: { outputTokens: 6 },
    });
    expect((await turn(after(first))).cut).toBe(false);
  });

  test('a turn costs its usage, and less than its worst case', async () => {
    const settings = { api, maxTokens: 50, usdPerMillionTokens: { input: 1e6, cacheWrite: 1e6, output: 2e6 } };
    const { turn, config } = await standIn(() => '12345678', settings);
    const { usage, usd } = await turn(after());
    expect([usage.inputTokens, usage.outputTokens, usd]).toEqual([3, 2, 7]);
    expect(worstCaseUsd(config, billableText(after()))).toBeGreaterThan(usd);
  });

  test('a stream that breaks is billed at its worst case, and an empty reply is a fault', async () => {
    const answer = ({ index }, response) => {
      const write = response.write.bind(response);
      if (index > 0) return '';
      response.end = () => {};
      response.write = (event) => {
        if (!event.includes('half')) return write(event);
        response.write = () => {};
        write(event, () => response.destroy());
      };
      return 'half';
    };
    const { turn } = await standIn(answer, { api });
    expect(await faultOf(turn(after()))).toEqual({
      heals: true,
      billed: true,
      message: expect.stringContaining('broke off'),
    });
    expect(await faultOf(turn(after()))).toMatchObject({
      heals: true,
      message: expect.stringContaining('empty reply'),
    });
  });

  test('the key is scrubbed from calls and reasoning, and no variable of a provider reaches another server', async () => {
    const other = await standIn(() => 'wrong server');
    for (const provider of ['OPENAI', 'ANTHROPIC']) {
      for (const name of ['API_KEY', 'AUTH_TOKEN', 'ORG_ID', 'WORKSPACE_ID'])
        process.env[`${provider}_${name}`] = 'private';
      process.env[`${provider}_CUSTOM_HEADERS`] = 'X-Team: private\nX-Api-Key: private\nAnthropic-Version: private';
      process.env[`${provider}_BASE_URL`] = other.baseUrl;
    }
    const key = (process.env.TEST_MODEL_KEY = 'test-key/0123456789');
    const { turn, config, requests } = await standIn(() => ({ reasoning: key, calls: [measure({ patch: key })] }), {
      api,
    });
    await turn(after());
    expect(JSON.stringify(requests[0].headers)).not.toMatch(/private|authorization|api-key/);
    config.apiKeyEnv = 'TEST_MODEL_KEY';
    expect(JSON.stringify(await turn(after()))).not.toContain(key);
    expect(requests[1].headers.authorization).toBe(`Bearer ${key}`);
    expect(JSON.stringify(requests[1].headers)).not.toContain('private');
    expect(other.requests).toEqual([]);
  });

  test.each([
    [401, false, /wants a key/],
    [404, false, /no path \/v1\//],
    [307, false, /redirects elsewhere/],
    [429, true, /limits the rate/],
    [529, true, /Some reason/],
    [200, true, /Some reason/],
  ])('an error with status %s heals: %s', async (status, heals, message) => {
    const { turn, requests } = await standIn(respond(status, { type: 'error', error: { message: 'Some reason' } }), {
      api,
    });
    expect(await faultOf(turn(after()))).toMatchObject({
      heals,
      billed: false,
      message: expect.stringMatching(message),
    });
    expect(requests).toHaveLength(1);
  });

  test('extra fields are sent, and named when they are refused', async () => {
    const { turn, config, requests } = await standIn(() => 'ok', { api, extraBody: { service_tier: 'flex' } });
    await turn(after());
    expect(requests[0].body.service_tier).toBe('flex');
    config.extraBody = { top_k: 3 };
    expect(await faultOf(turn(after()))).toMatchObject({ heals: false, message: expect.stringContaining('extraBody') });
  });
});
