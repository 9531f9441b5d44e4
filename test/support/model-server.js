import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import * as chat from './model-apis/chat.js';
import * as messages from './model-apis/messages.js';
import * as responses from './model-apis/responses.js';
import { demand, InvalidRequest, tokensIn } from './model-apis/shared.js';

export { sendDelta } from './model-apis/chat.js';
export { sendEvent } from './model-apis/shared.js';

const apis = { chat, responses, messages };

/**
 * A stand-in for a model's server, on loopback. It speaks the API that a request's path names, and answers 400 to what
 * that API would refuse, without asking `answer`.
 *
 * `answer(request, response)` gets the request's `body`, `headers`, `index`, `url` and `api`. In the same shape for every
 * API it also gets the `messages`, the names of the `tools`, and `mayCallTools`. `headers['x-request-seed']` is the same
 * whenever a slot is asked again.
 *
 * It gives the reply's text, or `{ text, reasoning, calls: [{ name, arguments }], cut }` with any of those, or nothing if
 * it drives `response` itself. Arguments are an object, or a string that is sent as it is. Usage is reported at four
 * characters a token.
 */
export async function startModelServer(answer) {
  const requests = [];
  const cache = new Set();
  const server = createServer(async (incoming, response) => {
    // A client that is killed while it sends has asked nothing.
    const body = await json(incoming).catch(() => undefined);
    if (body === undefined) return void response.destroy();
    const api = /\/(responses|messages)(\?|$)/.exec(incoming.url)?.[1] ?? 'chat';
    const request = { body, headers: incoming.headers, index: requests.length, url: incoming.url, api };
    requests.push(request);
    try {
      Object.assign(request, apis[api].read(request));
      checkOrder(request.messages);
    } catch (error) {
      if (!(error instanceof InvalidRequest)) throw error;
      const refusal = { type: 'error', error: { type: 'invalid_request_error', message: error.message } };
      return void response.writeHead(400).end(JSON.stringify(refusal));
    }
    const given = await answer(request, response);
    const reply = typeof given === 'string' ? { text: given } : given;
    if (reply && Object.getPrototypeOf(reply)?.constructor.name === 'Object') {
      apis[api].write(response, body, completed(reply, request), cache);
    }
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

function checkOrder(messages) {
  const open = new Set();
  const used = new Set();
  for (const { role, callId, calls = [] } of messages) {
    if (role === 'tool') demand(open.delete(callId), `The result for ${callId} answers no open call.`);
    else demand(open.size === 0, `No result follows the call ${[...open]}.`);
    for (const { id, arguments: json } of calls) {
      demand(!used.has(id), `Two calls have the id ${id}.`);
      demand(isJson(json), `The arguments of ${id} are not JSON.`);
      open.add(id);
      used.add(id);
    }
  }
  demand(open.size === 0 && messages.at(-1).role !== 'assistant', "It is not the model's turn.");
}

function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const wordsOf = ({ text, calls = [] }) => text + calls.map((call) => call.arguments).join('');

function completed({ text = '', reasoning, calls: scripted = [], cut = false }, { messages }) {
  const calls = scripted.map(({ id, name, arguments: given }, index) => ({
    id: id ?? `call-${messages.length}-${index}${reasoning ? '_reasoned' : ''}`,
    name,
    arguments: typeof given === 'string' ? given : JSON.stringify(given),
  }));
  const inputTokens = tokensIn(messages.map(wordsOf).join(''));
  return {
    text,
    reasoning,
    calls,
    cut,
    inputTokens,
    outputTokens: tokensIn((reasoning ?? '') + wordsOf({ text, calls })),
  };
}
