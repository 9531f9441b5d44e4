import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const chunkCharacters = 400;
const tokensIn = (text) => Math.ceil(text.length / 4);

/** Writes one server-sent event, and the stream's headers if it is the first. */
export function sendEvent(response, data) {
  if (!response.headersSent) response.writeHead(200, { 'content-type': 'text/event-stream' });
  response.write(`data: ${typeof data === 'string' ? data : JSON.stringify(data)}\n\n`);
}

export function sendDelta(response, delta, finishReason = null) {
  const choices = [{ index: 0, delta, finish_reason: finishReason }];
  sendEvent(response, { object: 'chat.completion.chunk', choices });
}

function streamReply(response, body, text) {
  sendDelta(response, { role: 'assistant', content: '' });
  for (let start = 0; start < text.length; start += chunkCharacters) {
    sendDelta(response, { content: text.slice(start, start + chunkCharacters) });
  }
  sendDelta(response, {}, 'stop');
  if (body.stream_options?.include_usage) {
    const prompt = body.messages.map((message) => message.content).join('');
    sendEvent(response, { choices: [], usage: { prompt_tokens: tokensIn(prompt), completion_tokens: tokensIn(text) } });
  }
  sendEvent(response, '[DONE]');
  response.end();
}

/**
 * A stand-in for an OpenAI-compatible server, on loopback. `answer({ body, headers, index, url }, response)` gives
 * the reply's text, which is streamed with usage at four characters a token, or nothing if it drives `response` itself.
 * `headers['x-request-seed']` is the same whenever a slot is asked again.
 */
export async function startModelServer(answer) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    // A client that is killed while it sends has asked nothing.
    const body = await json(incoming).catch(() => undefined);
    if (body === undefined) return void response.destroy();
    const request = { body, headers: incoming.headers, index: requests.length, url: incoming.url };
    requests.push(request);
    const text = await answer(request, response);
    if (typeof text === 'string') streamReply(response, body, text);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    baseUrl: `http://127.0.0.1:${server.address().port}/v1`,
    requests,
    close() {
      const closed = new Promise((resolve) => server.close(() => resolve()));
      server.closeAllConnections();
      return closed;
    },
  };
}
