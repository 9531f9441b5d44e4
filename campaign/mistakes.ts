import { z } from 'zod';
import { nearestKey, unknownKeyAdvice, valueAdvice } from './advice.ts';
import { maxSettings, settingCount } from './grid.ts';
import { campaignSchema, type CampaignConfig } from './schema.ts';
import { holdsCredentials, holdsKey, looksLikeKey, quoted } from './secrets.ts';

export type KeyPath = PropertyKey[];

export interface Mistake {
  keys: KeyPath;
  message: string;
}

/** The key that marks each kind of entry in the two lists. */
const markers = { traces: ['files', 'synthetic'], proposers: ['model', 'command', 'replies', 'offline', 'custom'] };
type ListName = keyof typeof markers;

// A union can only say that no branch fits, so each entry is checked apart, against the branch that it means.
const anyList = z.array(z.unknown()).min(1);
const outline = campaignSchema.extend({ traces: anyList, proposers: anyList });

/** Everything that keeps this input from being a campaign, each with its place and its fix. */
export function findMistakes(input: unknown): Mistake[] {
  if (!isMapping(input)) {
    return [{ keys: [], message: 'a campaign needs the keys traces and proposers. `ccforge init` writes an example.' }];
  }
  const inEntries = (['traces', 'proposers'] as const).flatMap((list) => {
    const entries: unknown[] = Array.isArray(input[list]) ? input[list] : [];
    return entries.flatMap((entry, index) => entryMistakes(list, index, entry));
  });
  const mistakes = [...mistakesAgainst(outline, input, []), ...inEntries];
  if (mistakes.length > 0) return mistakes;
  const config = campaignSchema.parse(input);
  return [...modelMistakes(config), ...commandMistakes(config), ...weightMistakes(config), ...gridMistakes(config)];
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function entryMistakes(list: ListName, index: number, entry: unknown): Mistake[] {
  const keys = isMapping(entry) ? Object.keys(entry) : [];
  const given = markers[list].filter((marker) => keys.includes(marker));
  if (given.length > 1) return [mistake([list, index], `has ${given.join(' and ')}. Give each an entry of its own.`)];
  const marker = given[0] ?? keys.map((key) => nearestKey(key, markers[list], 2)).find(Boolean);
  const branches: readonly z.ZodObject[] = campaignSchema.shape[list].element.options;
  const branch = marker && branches.find(({ shape }) => marker in shape);
  if (!branch) return [mistake([list, index], `needs one of the keys ${markers[list].join(', ')}.`)];
  return mistakesAgainst(branch, entry, [list, index]);
}

function mistakesAgainst(schema: z.ZodObject, value: unknown, prefix: KeyPath): Mistake[] {
  const issues = schema.safeParse(value, { reportInput: true }).error?.issues ?? [];
  const unknownKeys = issues.flatMap((issue) => {
    if (issue.code !== 'unrecognized_keys') return [];
    const section = [...prefix, ...issue.path];
    const known = keysAt(schema, issue.path);
    const where = section.length > 0 ? ` in ${keyName(section)}` : '';
    return issue.keys.map((key) => ({
      keys: [...section, key],
      message: `unknown key ${quoted(key)}${where}. ${unknownKeyAdvice(key, known)}`,
    }));
  });
  const badValues = issues
    .filter((issue) => issue.code !== 'unrecognized_keys')
    .map((issue) => mistake([...prefix, ...issue.path], valueAdvice(issue)));
  // A misspelt key is the cause of a missing one, so it comes first.
  return [...unknownKeys, ...badValues];
}

function keysAt(schema: z.core.$ZodType, path: KeyPath): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodPrefault) return keysAt(schema.unwrap(), path);
  const { shape } = schema as z.ZodObject;
  return path.length === 0 ? Object.keys(shape) : keysAt(shape[String(path[0])], path.slice(1));
}

function modelMistakes({ proposers, judge, budget }: CampaignConfig): Mistake[] {
  const places = proposers.map((proposer, index) => ({ proposer, keys: ['proposers', index] }));
  return [...places, ...(judge ? [{ proposer: judge, keys: ['judge'] }] : [])].flatMap(({ proposer, keys }) => {
    if (!('model' in proposer)) return [];
    const found: Mistake[] = [];
    const add = (key: string, advice: string): number => found.push(mistake([...keys, key], advice));
    if (proposer.baseUrl !== undefined && holdsCredentials(proposer.baseUrl)) {
      add('baseUrl', 'must not hold a user, password or key. Name a variable that holds the key with apiKeyEnv.');
    }
    if (proposer.apiKeyEnv !== undefined && looksLikeKey(proposer.apiKeyEnv)) {
      add('apiKeyEnv', 'must be the name of an environment variable, not a key.');
    }
    if (budget.usd !== undefined && proposer.usdPerMillionTokens === undefined) {
      add('usdPerMillionTokens', 'is needed to keep to budget.usd. For a free model, give { input: 0, output: 0 }.');
    }
    return found;
  });
}

function commandMistakes({ proposers, budget }: CampaignConfig): Mistake[] {
  return proposers.flatMap((proposer, index) => {
    if (!('command' in proposer)) return [];
    const found: Mistake[] = [];
    const add = (key: string, advice: string): number => found.push(mistake(['proposers', index, key], advice));
    if (proposer.keyEnv.some(looksLikeKey)) add('keyEnv', 'must list names of environment variables, not keys.');
    if ([proposer.command].flat().some(holdsKey)) {
      add('command', 'seems to hold a key, which would be stored. Name a variable that holds it with keyEnv.');
    }
    if (budget.usd !== undefined && proposer.usdPerReply === undefined) {
      add('usdPerReply', 'is needed to keep to budget.usd. For a free command, give 0.');
    }
    return found;
  });
}

function weightMistakes({ traces, utility: { domains } }: CampaignConfig): Mistake[] {
  if (!domains) return [];
  const known = traces.map(({ domain }) => domain);
  const unknown = Object.keys(domains)
    .filter((domain) => !known.includes(domain))
    .map((domain) =>
      mistake(['utility', 'domains', domain], `is no domain of traces. The nearest is ${nearestKey(domain, known)}.`),
    );
  const weighted = Object.values(domains).some((weight) => weight > 0);
  return weighted ? unknown : [mistake(['utility', 'domains'], 'needs a domain with a weight above 0.')];
}

function gridMistakes(config: CampaignConfig): Mistake[] {
  const count = settingCount(config);
  if (count <= maxSettings) return [];
  return [
    mistake(['controls', 'tuned'], `has ${count} combinations, and the limit is ${maxSettings}. Give fewer values.`),
  ];
}

function mistake(keys: KeyPath, advice: string): Mistake {
  return { keys, message: `${keyName(keys)} ${advice}` };
}

function keyName(keys: KeyPath): string {
  return z.core.toDotPath(keys);
}
