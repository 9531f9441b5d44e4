import { z } from 'zod';
import { traitsOf } from '../proposers/kinds.ts';
import { proposerEntries } from './proposer-schema.ts';
import { nearestKey, unknownKeyAdvice } from './advice.ts';
import { maxSettings, settingCount } from './grid.ts';
import { readingOf } from './readings.ts';
import { scenarioEntriesOf } from './scenario-entries.ts';
import { type CampaignConfig, campaignSchema, type Limit, scenarioEntries } from './schema.ts';
import { isMapping, type KeyPath, type Mistake, mistake, mistakesAgainst } from './schema-mistakes.ts';
import { namesSecret, quoted } from './secrets.ts';

/** The sections that may be left out, with their keys. */
export const optionalSections = Object.entries(campaignSchema.shape).flatMap(([name, schema]) =>
  schema instanceof z.ZodPrefault ? [{ name, keys: Object.keys(schema.unwrap().shape) }] : [],
);

const sections = [
  { name: 'require', keys: Object.keys(campaignSchema.shape.require.unwrap().shape) },
  ...optionalSections,
];

const [traceFiles, syntheticTraces] = campaignSchema.shape.traces.unwrap().element.options;

/** In each of the three lists, the keys of each kind of entry, by the key that marks it. */
const entryKinds = {
  traces: { files: traceFiles, synthetic: syntheticTraces },
  scenarios: scenarioEntries,
  proposers: proposerEntries,
};
type ListName = keyof typeof entryKinds;

// A union can only say that no branch fits, so each entry is checked apart, against the branch that it means.
const anyList = z.array(z.unknown()).min(1);
const outline = campaignSchema.extend({
  traces: z.array(z.unknown()).optional(),
  scenarios: z.array(z.unknown()).optional(),
  proposers: anyList,
});

/** Everything that keeps this input from being a campaign, each with its place and its fix. */
export function findMistakes(input: unknown): Mistake[] {
  if (!isMapping(input)) {
    return [
      {
        keys: [],
        message:
          'a campaign needs the keys traces and proposers, or scenarios and proposers. `ccforge init` writes an example.',
      },
    ];
  }
  const inEntries = (['traces', 'scenarios', 'proposers'] as const).flatMap((list) => {
    const entries: unknown[] = Array.isArray(input[list]) ? input[list] : [];
    return entries.flatMap((entry, index) => entryMistakes(list, index, entry));
  });
  const mistakes = [...mistakesAgainst(outline, input, [], keyAdvice), ...groundMistakes(input), ...inEntries];
  if (mistakes.length > 0) return mistakes;
  const config = campaignSchema.parse(input);
  return [
    ...proposerMistakes(config),
    ...crossingMistakes(config),
    ...termMistakes(config),
    ...weightMistakes(config),
    ...limitMistakes(config),
    ...gridMistakes(config),
  ];
}

function groundMistakes({ traces, scenarios }: Record<string, unknown>): Mistake[] {
  const isNone = (list: unknown): boolean => list === undefined || (Array.isArray(list) && list.length === 0);
  if (!isNone(traces) || !isNone(scenarios)) return [];
  return [mistake(['traces'], `${traces ? 'must not be empty' : 'is missing'}. Give it, or scenarios.`)];
}

function entryMistakes(list: ListName, index: number, entry: unknown): Mistake[] {
  if (list === 'scenarios' && typeof entry === 'string' && entry !== '') return [];
  const keys = isMapping(entry) ? Object.keys(entry) : [];
  const branches: Record<string, z.ZodObject> = entryKinds[list];
  const markers = Object.keys(branches);
  const given = markers.filter((marker) => keys.includes(marker));
  if (given.length > 1) return [mistake([list, index], `has ${given.join(' and ')}. Give each an entry of its own.`)];
  if (list === 'scenarios' && given.length === 0 && keys.includes('flows'))
    return [mistake([list, index], 'is a scenario. Put its keys under template.')];
  const marker = given[0] ?? keys.map((key) => nearestKey(key, markers, 2)).find(Boolean);
  const branch = marker && branches[marker];
  if (!branch) return [mistake([list, index], `needs one of the keys ${markers.join(', ')}.`)];
  return mistakesAgainst(branch, entry, [list, index], keyAdvice);
}

/** The sections that hold what the manual calls by another word. */
const sectionsByTerm = new Map([
  ['objective', 'utility'],
  ['counterexamples', 'challenge'],
  ['requirements', 'require'],
]);

function keyAdvice(key: string, known: string[]): string {
  const section = sectionsByTerm.get(key);
  if (section && known.includes(section)) return `The key for that is ${section}.`;
  if (key === 'quota' && known.includes('measurements')) return 'The key for the quota is measurements.';
  if (key === 'quota' || key === 'measurements')
    return 'Only a proposer with model or command can measure its ideas. Give measurements in its entry under proposers.';
  return namesSecret(key)
    ? "Keep API keys out of this file: put the key in an environment variable, and give its name as the model's apiKeyEnv."
    : unknownKeyAdvice(key, known, sections);
}

function proposerMistakes({ proposers, judge, budget }: CampaignConfig): Mistake[] {
  const places = proposers.map((proposer, index) => ({ proposer, keys: ['proposers', index] }));
  return [...places, ...(judge ? [{ proposer: judge, keys: ['judge'] }] : [])].flatMap(({ proposer, keys }) =>
    Object.entries(traitsOf(proposer).mistakes?.(budget.usd !== undefined) ?? {}).flatMap(([key, advice]) =>
      advice ? [mistake([...keys, key], advice)] : [],
    ),
  );
}

function crossingMistakes(config: CampaignConfig): Mistake[] {
  return scenarioEntriesOf(config).flatMap(({ traces, mbps, domain }, index) => {
    const at = (key: string, advice: string): Mistake => mistake(['scenarios', index, key], advice);
    return [
      traces && mbps && at('mbps', 'cannot stand beside traces. Give each an entry of its own.'),
      traces && !traces.files === !traces.synthetic && at('traces', 'needs either files or synthetic.'),
      config.traces.some((set) => set.domain === domain) &&
        at('domain', `is ${quoted(domain)}, which is a domain of traces too. Give it another name.`),
    ].filter((found) => typeof found === 'object');
  });
}

function unknownDomain(config: CampaignConfig, keys: KeyPath, domain: string): Mistake[] {
  const known = [...config.traces, ...scenarioEntriesOf(config)].map((each) => each.domain);
  const of = config.scenarios.length > 0 ? 'traces or scenarios' : 'traces';
  return known.includes(domain)
    ? []
    : [mistake(keys, `is no domain of ${of}. The nearest is ${nearestKey(domain, known)}.`)];
}

/** Up to the first, a bound in ms or kbps can only be meant as a multiple. Above the second, it cannot be one. */
const largestMultiple = { withoutOf: 2, withOf: 20 };

/** A multiple of stock's figure that is written as a figure, or the other way round. */
function unitAdvice({ metric, min, max, of }: Limit): string | undefined {
  const [bound, { unit }] = [Math.max(min ?? 0, max ?? 0), readingOf(metric)];
  if (!of && unit === 'share' && bound > 1) return `has a bound above 1, and ${metric} is a share: 0.01 is 1%.`;
  if (!/^(latency|throughput)/.test(metric) || bound === 0) return undefined;
  if (!of && bound <= largestMultiple.withoutOf)
    return `has a bound of ${bound} ${unit}. For a multiple of stock's figure, add of: stock.`;
  return of && bound > largestMultiple.withOf
    ? `has a bound of ${bound} times stock's figure. For ${bound} ${unit}, remove of: stock.`
    : undefined;
}

function limitMistakes(config: CampaignConfig): Mistake[] {
  return (config.require?.limits ?? []).flatMap((limit, index) => {
    const { min, max, domains = [] } = limit;
    const keys = ['require', 'limits', index];
    const advice = unitAdvice(limit);
    return [
      ...(min === undefined && max === undefined ? [mistake(keys, 'needs min, max or both.')] : []),
      ...((min ?? 0) > (max ?? Infinity) ? [mistake(keys, 'has a min above its max. Swap them.')] : []),
      ...(advice ? [mistake(keys, advice)] : []),
      ...[domains].flat().flatMap((domain, place) => unknownDomain(config, [...keys, 'domains', place], domain)),
    ];
  });
}

function termMistakes({ utility, scenarios }: CampaignConfig): Mistake[] {
  if (!utility.terms || scenarios.length > 0) return [];
  return [mistake(['utility', 'terms'], 'scores scenarios, and there are none. Add scenarios, or remove it.')];
}

function weightMistakes(config: CampaignConfig): Mistake[] {
  const { domains } = config.utility;
  if (!domains) return [];
  const unknown = Object.keys(domains).flatMap((domain) =>
    unknownDomain(config, ['utility', 'domains', domain], domain),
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
