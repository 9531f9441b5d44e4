import OpenAI from 'openai';
import type { ChatCompletionCreateParams } from 'openai/resources/chat/completions';
import { fetch, type RequestInit, type Response as ServerResponse } from 'undici';
import { endpointOf, isOpenAi } from './key.ts';
import { dispatcherFor } from './proxy.ts';

export interface Call {
  baseUrl: string;
  key: string | undefined;
  body: ChatCompletionCreateParams;
  seed: number;
  signal: AbortSignal;
}

const longestTimerMs = 2 ** 31 - 1;
const maxErrorBytes = 64 * 1024;
const maxRedirects = 3;

/** Makes one request. A status other than 2xx is thrown as an `APIError` whose `error` is the start of the body. */
export function send({ baseUrl, key, body, seed, signal }: Call): Promise<Response> {
  const url = endpointOf(baseUrl);
  const dispatcher = dispatcherFor(url);
  // Azure's dated API takes a key in a header of its own, and only an Entra token, which is a JWT, as a bearer.
  const isAzureKey = url.searchParams.has('api-version') && !key?.startsWith('eyJ');
  const ownHeaders = {
    accept: 'application/json, text/event-stream',
    'content-type': 'application/json',
    'user-agent': 'ccforge',
    'x-request-seed': String(seed),
    ...(key && { authorization: `Bearer ${key}` }),
    ...(key && isAzureKey && { 'api-key': key }),
  };
  const client = new OpenAI({
    baseURL: baseUrl,
    apiKey: key ?? 'none',
    maxRetries: 0,
    timeout: longestTimerMs,
    logLevel: 'off',
    fetch: (_url, init) => {
      // The client adds headers from OPENAI_* variables whatever the server, and only OpenAI may see those.
      const clientHeaders = isOpenAi(baseUrl) ? Object.fromEntries(new Headers(init?.headers)) : {};
      return post(url, { headers: { ...clientHeaders, ...ownHeaders }, body: String(init?.body), signal, dispatcher });
    },
  });
  return client.chat.completions.create(body).asResponse();
}

async function post(url: URL, init: RequestInit): Promise<Response> {
  for (let redirects = 0, next = url; ; redirects++) {
    const response = await fetch(next, { ...init, method: 'POST', redirect: 'manual' });
    if (response.ok) return response as unknown as Response;
    const error = await startOfBody(response);
    const location = [307, 308].includes(response.status) ? response.headers.get('location') : null;
    if (location && URL.canParse(location, next.href) && redirects < maxRedirects) {
      next = new URL(location, next);
      if (next.origin === url.origin) continue;
    }
    // The client would read an error's body without limit, and drop any that is not shaped like OpenAI's.
    return Response.json({ error }, { status: response.status, headers: [...response.headers] });
  }
}

async function startOfBody(response: ServerResponse): Promise<string> {
  let bytes = Buffer.alloc(0);
  try {
    for await (const chunk of response.body ?? []) {
      bytes = Buffer.concat([bytes, chunk]);
      if (bytes.length >= maxErrorBytes) break;
    }
  } catch {
    // The status says enough.
  }
  return bytes.toString();
}
