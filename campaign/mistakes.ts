import { z } from 'zod';
import { traitsOf } from '../proposers/kinds.ts';
import { proposerEntries } from './proposer-schema.ts';
import { nearestKey, unknownKeyAdvice } from './advice.ts';
import { maxSettings, settingCount } from './grid.ts';
import { campaignSchema, type CampaignConfig } from './schema.ts';
import { isMapping, type Mistake, mistake, mistakesAgainst } from './schema-mistakes.ts';
import { namesSecret } from './secrets.ts';

/** The sections that may be left out, with their keys. */
export const optionalSections = Object.entries(campaignSchema.shape).flatMap(([name, schema]) =>
  schema instanceof z.ZodPrefault ? [{ name, keys: Object.keys(schema.unwrap().shape) }] : [],
);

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
  const mistakes = [...mistakesAgainst(outline, input, [], keyAdvice), ...inEntries];
  if (mistakes.length > 0) return mistakes;
  const config = campaignSchema.parse(input);
  return [...proposerMistakes(config), ...weightMistakes(config), ...gridMistakes(config)];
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
  return mistakesAgainst(branch, entry, [list, index], keyAdvice);
}

function keyAdvice(key: string, known: string[]): string {
  if (key === 'quota' && known.includes('measurements')) return 'The key for the quota is measurements.';
  if (key === 'quota' || key === 'measurements')
    return 'Only a proposer with model or command can measure its ideas. Give measurements in its entry under proposers.';
  return namesSecret(key)
    ? "Keep API keys out of this file: put the key in an environment variable, and give its name as the model's apiKeyEnv."
    : unknownKeyAdvice(key, known, optionalSections);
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
