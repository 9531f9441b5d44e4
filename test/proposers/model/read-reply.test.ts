import { expect, test } from '@jest/globals';
import { sendDelta, sendEvent } from '../../support/model-server.js';
import { completion, faultOf, respond, standIn } from '../../support/model.ts';

const long = 60_000;

/** Writes for as long as the client reads. */
const endlessly = (write) => (_request, response) => {
  const more = () => {
    while (!response.destroyed && !response.writableNeedDrain) write(response);
  };
  response.on('drain', more);
  more();
};

test.each([
  ['reasoning_content', { reasoning_content: 'draft', content: null }],
  ['reasoning', { reasoning: 'draft' }],
  ['thinking parts', { content: [{ type: 'thinking', thinking: [{ type: 'text', text: 'draft' }] }] }],
])('%s is left out of the text, but counts in an estimate of usage', async (_field, delta) => {
  const { propose } = await standIn((_request, response) => {
    sendDelta(response, delta);
    sendDelta(response, { content: 'the end' }, 'stop');
    response.end();
  });
  expect(await propose()).toEqual({ text: 'the end', cut: false, usage: { inputTokens: 3, outputTokens: 3 } });
});

test.each(['application/json', 'text/event-stream'])('a plain completion sent as %s is read', async (type) => {
  const body = completion('ok', { prompt_tokens: 5, completion_tokens: 1 });
  const { propose } = await standIn(respond(200, JSON.stringify(body, null, 2), { 'content-type': type }));
  expect(await propose()).toMatchObject({ text: 'ok', usage: { inputTokens: 5, outputTokens: 1 } });
});

test('comments, CRLF, split characters and an unfinished last line are read', async () => {
  const events = ': wait\r\n\r\ndata:{"choices":[{"delta":{"content":"語"}}]}\r\n\r\ndata: [DONE]';
  const { propose } = await standIn(async (_request, response) => {
    for (const byte of Buffer.from(events)) await new Promise((sent) => response.write(Buffer.of(byte), sent));
    response.end();
  });
  expect(await propose()).toMatchObject({ text: '語', cut: false });
});

test.each(['half', ''])('a reply of "%s" that hit its token limit is cut', async (content) => {
  const { propose } = await standIn((_request, response) => {
    sendDelta(response, { content }, 'length');
    response.end();
  });
  expect(await propose()).toMatchObject({ text: content, cut: true });
});

test.each([
  ['content', undefined, 128_000],
  ['content', 100, 800],
  ['reasoning_content', undefined, 0],
])('endless %s with maxTokens %s is cut', async (field, maxTokens, length) => {
  const answer = endlessly((response) => sendDelta(response, { [field]: 'again '.repeat(50) }));
  const { text, cut, usage } = await (await standIn(answer, { maxTokens })).propose();
  expect([text.length, cut]).toEqual([length, true]);
  expect(usage.outputTokens).toBeLessThanOrEqual(maxTokens ?? 128_000);
});

test.each([200, 500])('an endless body with status %s is given up', async (status) => {
  const answer = endlessly((response) => Object.assign(response, { statusCode: status }).write('x'.repeat(65_536)));
  expect(await faultOf((await standIn(answer)).propose())).toMatchObject({ heals: true });
});

test.each([
  ['a reset', (response) => response.write('', () => response.destroy()), 'broke off'],
  ['an early end', (response) => response.end(), 'before the end'],
  ['half an event', (response) => response.end('data: {"choi'), 'other than a completion'],
  ['an error chunk', (response) => sendEvent(response, { error: { message: 'Overloaded' } }), 'Overloaded'],
  ['an error event', (response) => response.write('event: error\ndata: GPU lost\n\n'), 'GPU lost'],
])('a stream that breaks with %s heals, and is billed', async (_kind, breakOff, words) => {
  const { propose } = await standIn((_request, response) => {
    sendDelta(response, { content: 'half' });
    breakOff(response);
  });
  expect(await faultOf(propose())).toMatchObject({
    heals: true,
    billed: true,
    message: expect.stringContaining(words),
  });
});

test('silence before the headers is a stall', async () => {
  const { propose } = await standIn(() => {}, {}, { firstTextMs: 50, nextTextMs: long, usageMs: long });
  expect(await faultOf(propose())).toMatchObject({ heals: true, message: expect.stringContaining('stalled') });
});

test('keep-alives do not hide a stall', async () => {
  const answer = (_request, response) => {
    sendDelta(response, { content: 'half' });
    const pings = setInterval(() => sendDelta(response, { content: '' }), 5);
    response.once('close', () => clearInterval(pings));
  };
  const { propose } = await standIn(answer, {}, { firstTextMs: long, nextTextMs: 50, usageMs: long });
  const message = expect.stringContaining('no text for 0.05 s');
  expect(await faultOf(propose())).toMatchObject({ heals: true, billed: true, message });
});

test.each([
  ['breaks', (response) => response.write('', () => response.destroy())],
  ['stalls', () => {}],
])('a finished reply is kept if the stream then %s', async (_kind, fail) => {
  const answer = (_request, response) => {
    sendDelta(response, { content: 'whole' }, 'stop');
    fail(response);
  };
  const { propose } = await standIn(answer, {}, { firstTextMs: long, nextTextMs: long, usageMs: 50 });
  expect(await propose()).toMatchObject({ text: 'whole', cut: false });
});
