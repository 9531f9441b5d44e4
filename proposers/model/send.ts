import { fetch, type RequestInit, type Response as ServerResponse } from 'undici';
import { baseUrlOf, endpointOf, isHome } from './apis.ts';
import { ErrorStatus } from './error-body.ts';
import type { ModelProposerConfig } from './kind.ts';
import { dispatcherFor } from './proxy.ts';
import type { ClientOptions, WireFormat } from './wire/format.ts';

export interface Call {
  config: ModelProposerConfig;
  format: WireFormat;
  key: string | undefined;
  body: object;
  seed: number;
  signal: AbortSignal;
}

const longestTimerMs = 2 ** 31 - 1;
const maxErrorBytes = 64 * 1024;
const maxRedirects = 3;

/** Makes one request. A status other than 2xx is thrown as an `ErrorStatus`. */
export async function send({ config, format, key, body, seed, signal }: Call): Promise<Response> {
  const url = endpointOf(config);
  const dispatcher = dispatcherFor(url);
  let failure: unknown;
  const options: ClientOptions = {
    baseURL: baseUrlOf(config),
    // Without one, an SDK would look for a key in the environment and in the user's files.
    apiKey: key ?? 'none',
    maxRetries: 0,
    timeout: longestTimerMs,
    logLevel: 'off',
    async fetch(_url, init) {
      const headers = {
        // An SDK adds headers from its provider's variables whatever the server, and only that provider may see those.
        ...(isHome(config) && Object.fromEntries(new Headers(init?.headers))),
        accept: 'application/json, text/event-stream',
        'content-type': 'application/json',
        'user-agent': 'ccforge',
        'x-request-seed': String(seed),
        ...format.headers(key, url),
      };
      try {
        return await post(url, { headers, body: String(init?.body), signal, dispatcher });
      } catch (error) {
        throw (failure = error);
      }
    },
  };
  // Each SDK wraps a failure in errors of its own, and some of those lose the cause.
  return format.create(options, body).catch((error: unknown) => Promise.reject(failure ?? error));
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
    // An SDK would read an error's body without limit, and drop any that is not shaped like its provider's.
    throw new ErrorStatus(response.status, error, new Headers([...response.headers]));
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
