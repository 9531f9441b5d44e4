import type { WireFormat } from './wire/format.ts';

/** An API that ccforge speaks, and the provider whose own it is. */
export interface Api {
  provider: string;
  homeUrl: string;
  keyVariable: string;
  /** The provider's SDK takes another address from it. ccforge never does. */
  urlVariable: string;
  path: string;
  /** What a `baseUrl` may already have of that path. */
  pathEnding: RegExp;
  /** For an API that takes no request without a limit. */
  defaultMaxTokens?: number;
  /** The price of writing to the cache, as a multiple of that of input, unless the campaign gives it. */
  cacheWriteFactor: number;
  load(): Promise<WireFormat>;
}

const openAi = {
  provider: 'OpenAI',
  homeUrl: 'https://api.openai.com/v1',
  keyVariable: 'OPENAI_API_KEY',
  urlVariable: 'OPENAI_BASE_URL',
  cacheWriteFactor: 1,
};

export const apiNames = ['chat', 'responses', 'messages'] as const;
export type ApiName = (typeof apiNames)[number];

const apis: Record<ApiName, Api> = {
  chat: {
    ...openAi,
    path: '/chat/completions',
    pathEnding: /(\/+chat\/completions)?\/*$/,
    load: async () => (await import('./wire/chat.ts')).chatFormat,
  },
  responses: {
    ...openAi,
    path: '/responses',
    pathEnding: /(\/+responses)?\/*$/,
    load: async () => (await import('./wire/responses.ts')).responsesFormat,
  },
  messages: {
    provider: 'Anthropic',
    homeUrl: 'https://api.anthropic.com',
    keyVariable: 'ANTHROPIC_API_KEY',
    urlVariable: 'ANTHROPIC_BASE_URL',
    path: '/v1/messages',
    pathEnding: /(\/+v1(\/+messages)?)?\/*$/,
    defaultMaxTokens: 32_000,
    cacheWriteFactor: 1.25,
    load: async () => (await import('./wire/messages.ts')).messagesFormat,
  },
};

interface Server {
  api?: ApiName;
  baseUrl?: string;
}

export const apiOf = ({ api = 'chat' }: Server): Api => apis[api];

export const baseUrlOf = (server: Server): string => server.baseUrl ?? apiOf(server).homeUrl;

/** Where requests go. A `baseUrl` may have a query, as Azure's do, and may be the whole address already. */
export function endpointOf(server: Server): URL {
  const { path, pathEnding } = apiOf(server);
  const url = new URL(baseUrlOf(server));
  url.pathname = url.pathname.replace(pathEnding, '') + path;
  return url;
}

/** Whether the server is that of the API's own provider. */
export function isHome(server: Server): boolean {
  const url = baseUrlOf(server);
  return URL.canParse(url) && new URL(url).origin === new URL(apiOf(server).homeUrl).origin;
}

export const maxTokensOf = (config: Server & { maxTokens?: number }): number | undefined =>
  config.maxTokens ?? apiOf(config).defaultMaxTokens;
