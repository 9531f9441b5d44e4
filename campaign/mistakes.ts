import { z } from 'zod';
import { proposerEntries, traitsOf } from '../proposers/kinds.ts';
import { nearestKey, unknownKeyAdvice, valueAdvice } from './advice.ts';
import { maxSettings, settingCount } from './grid.ts';
import { campaignSchema, type CampaignConfig } from './schema.ts';
import { quoted } from './secrets.ts';

export type KeyPath = PropertyKey[];

export interface Mistake {
  keys: KeyPath;
  message: string;
}

const [traceFiles, syntheticTraces] = campaignSchema.shape.traces.element.options;

/** In each of the two lists, the keys of each kind of entry, by the key that marks it. */
const entryKinds = { traces: { files: traceFiles, synthetic: syntheticTraces }, proposers: proposerEntries };
type ListName = keyof typeof entryKinds;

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
  return [...proposerMistakes(config), ...weightMistakes(config), ...gridMistakes(config)];
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function entryMistakes(list: ListName, index: number, entry: unknown): Mistake[] {
  const keys = isMapping(entry) ? Object.keys(entry) : [];
  const branches: Record<string, z.ZodObject> = entryKinds[list];
  const markers = Object.keys(branches);
  const given = markers.filter((marker) => keys.includes(marker));
  if (given.length > 1) return [mistake([list, index], `has ${given.join(' and ')}. Give each an entry of its own.`)];
  const marker = given[0] ?? keys.map((key) => nearestKey(key, markers, 2)).find(Boolean);
  const branch = marker && branches[marker];
  if (!branch) return [mistake([list, index], `needs one of the keys ${markers.join(', ')}.`)];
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

function proposerMistakes({ proposers, judge, budget }: CampaignConfig): Mistake[] {
  const places = proposers.map((proposer, index) => ({ proposer, keys: ['proposers', index] }));
  return [...places, ...(judge ? [{ proposer: judge, keys: ['judge'] }] : [])].flatMap(({ proposer, keys }) =>
    Object.entries(traitsOf(proposer).mistakes?.(budget.usd !== undefined) ?? {}).flatMap(([key, advice]) =>
      advice ? [mistake([...keys, key], advice)] : [],
    ),
  );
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
