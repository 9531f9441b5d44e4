import type { ModelProposerConfig } from './kind.ts';
import type { FaultDetails } from '../proposer.ts';
import { errorMessageIn, ErrorInBody, ErrorStatus, statusIn } from './error-body.ts';
import { endpointOf, maxTokensOf } from './apis.ts';
import { keyVariable } from './key.ts';

/** A server's refusal of a request, by its status or inside a response of 200. */
export interface Refusal {
  status: number | undefined;
  body: string;
  headers?: Headers;
  billed: boolean;
}

/** What went wrong, as the rest of a sentence that starts with the server's name, and what it said itself. */
export interface Diagnosis extends FaultDetails {
  problem: string;
  quote?: string;
}

const longestRetryAfterMs = 3600 * 1000;
const noQuota =
  /insufficient[_ ](quota|balance|credits?|funds)|credit balance is too low|billing_(hard_limit|error)|spend_limit_reached|specified (workspace )?API usage limits/i;
/** Google answers 429, and asks for a short wait, even for a model that the key's plan does not include. */
const quotaOfZero = /(?<!remaining\W?)\b(limit|quota_?(limit_)?value)[\\":\s]+0(?![.,]?\d)/i;
const flagged = /invalid_prompt|content_filter|content_policy_violation|requires moderation|flagged_input/i;
const overflow = /context[_ ](length|size|window)|(prompt|input) is too long|request too large/i;
/** llama.cpp's words when the requests under way fill its context together. One that is too long alone gets others. */
const sharedOverflow = /Context size has been exceeded/;
const badKey = /invalid_api_key|authentication_error|(invalid|incorrect) api key|api key not valid/i;
const noModel = /model_not_found|model.{0,80}(not found|does not exist)|(unknown|invalid) model|not a valid model/i;
const settings = [
  ['temperature', /temperature/],
  ['topP', /top_p/],
  ['reasoningEffort', /effort|adaptive/],
] as const;
const refusedByProxy = /^Proxy .*\(40[1357]\)/;
const badTls = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/;

export function refusalIn(error: unknown): Refusal | undefined {
  if (error instanceof ErrorInBody) {
    return { status: statusIn(error.body), body: error.body, billed: error.afterText };
  }
  if (!(error instanceof ErrorStatus)) return undefined;
  return { status: error.status, body: error.body, headers: error.headers, billed: false };
}

export function diagnoseRefusal(refusal: Refusal, config: ModelProposerConfig): Diagnosis {
  const { status, body, headers, billed } = refusal;
  const quote = `${status ? `HTTP ${status}, ` : ''}${headers?.get('location') ?? errorMessageIn(body)}`;
  if ([undefined, 400, 403].includes(status) && !isWebPage(body) && flagged.test(body)) {
    return {
      problem: 'refuses this prompt, which its moderation flagged',
      quote,
      heals: true,
      billed,
      promptFlagged: true,
    };
  }
  const problem = lastingProblem(refusal, config);
  const full = status === 413 || overflow.test(body);
  if (problem) return { problem, quote, heals: false, billed, ...(full && { deadEnd: true }) };
  const passing = status === 429 ? 'limits the rate of requests' : 'failed';
  return { problem: passing, quote, heals: true, retryAfterMs: retryAfterMs(headers), billed };
}

/** A web page's words are not the API's, so it is judged by its status alone. */
const isWebPage = (body: string): boolean => /^\s*</.test(body);

function lastingProblem({ status = 0, body }: Refusal, config: ModelProposerConfig): string | undefined {
  const words = isWebPage(body) ? '' : body;
  const passing = [408, 409, 425, 429, 499].includes(status) || (status >= 500 && status !== 501);
  if (status >= 300 && status < 400) return 'redirects elsewhere, and the key does not follow. Correct baseUrl';
  if (status === 402 || noQuota.test(words)) return 'has no quota left for this key. Add credit';
  if (status === 429 && quotaOfZero.test(words)) return 'gives this key a quota of 0. Choose another model or plan';
  if (status === 401 || status === 403 || (!passing && badKey.test(words))) {
    const variable = keyVariable(config);
    return variable ? `refuses the key. Check ${variable}` : 'wants a key. Name its variable with apiKeyEnv';
  }
  if (sharedOverflow.test(words) && config.concurrency > 1) {
    return `shares one context among its requests, and concurrency: ${config.concurrency} overflows it. Lower concurrency, or raise the server's context`;
  }
  if (status === 413 || overflow.test(words)) {
    return 'has no room for the prompt and the reply. Raise its context or token limit, or lower maxTokens';
  }
  if (passing) return undefined;
  if (status === 404 || status === 405 || noModel.test(words)) {
    return `knows no such model, or no path ${endpointOf(config).pathname}. Check model, baseUrl and api`;
  }
  const refused =
    settings.find(([key, name]) => config[key] !== undefined && name.test(words))?.[0] ??
    (Object.keys(config.extraBody ?? {}).some((name) => words.includes(name)) ? 'a field of extraBody' : undefined);
  if (refused) return `refuses ${refused}. Change it in the campaign file, or take it out`;
  if (maxTokensOf(config) && /max_(completion_|output_)?tokens/.test(words)) {
    return config.maxTokens
      ? 'refuses maxTokens. Lower it'
      : `refuses a limit of ${maxTokensOf(config)} tokens. Set maxTokens lower`;
  }
  return status > 0 || words.includes('invalid_request')
    ? "refuses the request. Check the model's settings"
    : undefined;
}

function retryAfterMs(headers: Headers | undefined): number | undefined {
  const after = headers?.get('retry-after') ?? '';
  const asked = [
    Number.parseFloat(headers?.get('retry-after-ms') ?? ''),
    /^-?[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now(),
  ].find((ms) => ms > 0);
  return asked && Math.min(Math.ceil(asked), longestRetryAfterMs);
}

/** A failure below HTTP. Its innermost cause is the one that says something. */
export function diagnoseConnection(error: unknown, began: boolean): Diagnosis {
  let cause = error as NodeJS.ErrnoException;
  while (cause.cause) cause = cause.cause as NodeJS.ErrnoException;
  const quote = cause.message || cause.code;
  if (began) return { problem: 'broke off its reply', quote, heals: true, billed: true };
  if (refusedByProxy.test(cause.message)) {
    return { problem: 'is refused by the proxy. Check HTTPS_PROXY, HTTP_PROXY and NO_PROXY', quote, heals: false };
  }
  if (badTls.test(cause.code ?? '')) {
    return { problem: 'fails TLS. Check baseUrl, or name its CA in NODE_EXTRA_CA_CERTS', quote, heals: false };
  }
  // It took the request, and a server that does not stream may have been at work on it.
  if (cause.code === 'UND_ERR_SOCKET' || (cause.code === 'ECONNRESET' && cause.syscall === 'read')) {
    return { problem: 'hung up before it answered', quote, heals: true, billed: true };
  }
  return { problem: 'is out of reach', quote, heals: true };
}
