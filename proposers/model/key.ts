import type { ModelProposerConfig } from './kind.ts';

const openAiUrl = 'https://api.openai.com/v1';
const openAiVariable = 'OPENAI_API_KEY';
/** Local servers take any word as their key, and that word may well be part of a reply's code. */
const shortestRealKey = 8;

export const baseUrlOf = (config: ModelProposerConfig): string => config.baseUrl ?? openAiUrl;

/** Where requests go. A `baseUrl` may have a query, as Azure's do, and may be the whole address already. */
export function endpointOf(baseUrl: string): URL {
  const url = new URL(baseUrl);
  url.pathname = `${url.pathname.replace(/(\/+chat\/completions)?\/*$/, '')}/chat/completions`;
  return url;
}

export const isOpenAi = (url: string): boolean =>
  URL.canParse(url) && new URL(url).origin === new URL(openAiUrl).origin;

export function keyVariable(config: ModelProposerConfig): string | undefined {
  return config.apiKeyEnv ?? (isOpenAi(baseUrlOf(config)) ? openAiVariable : undefined);
}

export function readKey(config: ModelProposerConfig): string | undefined {
  const variable = keyVariable(config);
  return (variable && process.env[variable]?.trim()) || undefined;
}

/** Why this process has no key that it may send for the model, if it needs one. */
export function missingKey(config: ModelProposerConfig): string | undefined {
  const variable = keyVariable(config);
  if (!variable) return undefined;
  const key = readKey(config);
  if (!key) return `${config.model} needs a key, but ${variable} is not set. Export it where the worker runs.`;
  if (!/^[!-~]+$/.test(key)) return `${variable} holds spaces or special characters. Set it to the key alone.`;
  const otherServer = process.env.OPENAI_BASE_URL;
  if (!config.baseUrl && variable === openAiVariable && otherServer && !isOpenAi(otherServer)) {
    return (
      `OPENAI_BASE_URL names another server, so ${variable} may not be OpenAI's. ` +
      `Say where ${config.model} is served with baseUrl, and name its key with apiKeyEnv.`
    );
  }
  return undefined;
}

export function scrubReply(text: string, key: string | undefined): string {
  if (!key || key.length < shortestRealKey) return text;
  const forms = [key, encodeURIComponent(key), key.replaceAll('/', '\\/')];
  return forms.reduce((rest, form) => rest.replaceAll(form, '[key]'), text);
}

/** Also hides a short key that stands alone, and the starred form in which providers show a key's ends. */
export function scrubMessage(text: string, key: string | undefined): string {
  return scrubReply(text, key).replace(/[\w*-]+/g, (word) => (word === key || /\w\*{3}/.test(word) ? '[key]' : word));
}
