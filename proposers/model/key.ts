import { apiOf, isHome } from './apis.ts';
import type { ModelProposerConfig } from './kind.ts';

/** Local servers take any word as their key, and that word may well be part of a reply's code. */
const shortestRealKey = 8;

export function keyVariable(config: ModelProposerConfig): string | undefined {
  return config.apiKeyEnv ?? (isHome(config) ? apiOf(config).keyVariable : undefined);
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
  const api = apiOf(config);
  const otherServer = process.env[api.urlVariable];
  if (!config.baseUrl && variable === api.keyVariable && otherServer && !isHome({ ...config, baseUrl: otherServer })) {
    return (
      `${api.urlVariable} names another server, so ${variable} may not be ${api.provider}'s. ` +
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
