import { z } from 'zod';
import { judgeSchema, proposerSchema } from './proposer-schema.ts';
import { type CapKey, terms, type WeightKey } from './aims.ts';
import { backendNames, defaults, type rateUnits, type timeUnits } from './defaults.ts';
import { count, positive, randomLoss, rttMs, text, traceLayout } from './fields.ts';
import { findingKinds } from './finding.ts';
import { readingNames, type Terms } from './readings.ts';
import { targetNames } from './source.ts';
import { strategies, type StrategyName } from './strategy.ts';

const share = z.number().min(0).max(1, 'must be a share of at most 1: 0.01 is 1%');

export type BackendName = (typeof backendNames)[number];
export const screeningMethods = ['race', 'paper'] as const;
export type ScreeningMethod = (typeof screeningMethods)[number];
const strategyNames = Object.keys(strategies) as StrategyName[];

const traceReading = {
  domain: text,
  /** Multiplies every rate. */
  scale: positive.default(1),
  /** Defaults to the domain's mean rate times the RTT. */
  bdpBytes: count.optional(),
};

export const traceFiles = z.strictObject({
  ...traceReading,
  /** Files or folders. */
  files: z.union([text, z.array(text).min(1)]),
  ...traceLayout,
  /** Cuts each recording into traces of this length. */
  windowS: z.number().min(10).optional(),
  /** A table that says which recording each file is a window of. */
  recordings: text.optional(),
});

const syntheticTraces = z.strictObject({
  ...traceReading,
  synthetic: z.strictObject({ count: count.max(10_000), meanMbps: positive }),
});

const oneOrMore = <Value extends z.ZodType>(value: Value): z.ZodUnion<[Value, z.ZodArray<Value>]> =>
  z.union([value, z.array(value).min(1)]);
const termWeights = z.strictObject(
  Object.fromEntries(readingNames.map((name) => [name, z.number().min(0).optional()])),
) as z.ZodType<Terms, Terms>;

/** Each scenario of an entry is crossed with every value of each of these that is given. */
const scenarioCrossing = {
  /** Defaults to the file's name, or the template's. */
  domain: text.optional(),
  traces: traceFiles
    .omit({ domain: true, bdpBytes: true })
    .partial({ files: true })
    .extend({ synthetic: syntheticTraces.shape.synthetic.optional() })
    .optional(),
  mbps: oneOrMore(positive).optional(),
  rttMs: oneOrMore(rttMs).optional(),
  /** Multiples of the BDP. */
  queues: oneOrMore(positive).optional(),
  runs: count.max(30).default(2),
  /** Replaces `utility.terms`. */
  terms: termWeights.optional(),
};
export const scenarioEntries = {
  file: z.strictObject({ file: text, ...scenarioCrossing }),
  /** Its keys are checked when it is crossed. */
  template: z.strictObject({ template: z.record(z.string(), z.unknown()), ...scenarioCrossing }),
};

const limit = z.strictObject({
  metric: z.enum(readingNames),
  min: z.number().min(0).optional(),
  max: z.number().min(0).optional(),
  /** The bounds are multiples of stock's figure. */
  of: z.literal('stock').optional(),
  /** Defaults to all that have the metric. */
  domains: oneOrMore(text).optional(),
  over: z.enum(['each', 'mean']).default('each'),
});

const arithmetic = z.string().regex(/^[\d\s.+\-*/()]{1,80}$/, 'must be a number, or arithmetic on numbers');
/** For each constant of the controller, the values to try. */
const grid = z.record(text, z.array(z.union([z.number(), arithmetic])).min(1));

const amount = z.number().min(0);
const weights = Object.fromEntries(terms.map(({ weightKey }) => [weightKey, amount.default(0)]));
const caps = Object.fromEntries(
  terms.map(({ capKey, unit }) => [capKey, (unit === 'share' ? share : amount).optional()]),
);
/** Each metric that declares an aim brings a weight and a cap. */
export const aims = z.strictObject({
  latencyWeight: amount.default(defaults.utility.latencyWeight),
  ...(weights as Record<WeightKey, z.ZodDefault<z.ZodNumber>>),
  ...(caps as Record<CapKey, z.ZodOptional<z.ZodNumber>>),
});

export const campaignSchema = z.strictObject({
  /** Defaults to the file's name. */
  name: z.string().regex(/^[A-Za-z0-9][\w.-]{0,63}$/, 'must be up to 64 letters, digits, dots, dashes and underscores'),
  target: z.enum(targetNames).default('bbr'),
  seed: z.int().min(0).default(1),
  traces: z.array(z.union([traceFiles, syntheticTraces])).default([]),
  scenarios: z.array(z.union([text, scenarioEntries.file, scenarioEntries.template])).default([]),
  network: z
    .strictObject({
      /** Each trace is measured at each. */
      rttMs: z.union([rttMs, z.array(rttMs).min(1)]).default(defaults.network.rttMs),
      /** Multiples of the BDP. */
      queues: z.array(positive).min(1).default(defaults.network.queues),
      randomLoss: z.union([randomLoss, z.array(randomLoss).min(1)]).default(0),
    })
    .prefault({}),
  load: z
    .strictObject({
      downloads: count.max(30).default(defaults.load.downloads),
      downloadS: count.max(60).default(defaults.load.downloadS),
      requestsS: count.max(60).default(defaults.load.requestsS),
    })
    .prefault({}),
  utility: aims
    .extend({
      /** Each domain's weight in the mean; one that is not named has none. By default every condition counts alike. */
      domains: z.record(text, z.number().min(0)).optional(),
      /** What a scenario's score is made of. */
      terms: termWeights.optional(),
      /** The part of the result that comes from the worst conditions, and not from the mean. */
      tailWeight: z.number().min(0).max(1).optional(),
    })
    .prefault({}),
  require: z
    .strictObject({
      /** Rules out the candidates with any finding of the review, or with one of these kinds. */
      review: z.union([z.boolean(), z.array(z.enum(findingKinds))]).optional(),
      /** A suite's name, a scenario file or a list of those, on which a candidate must pass `compare` against stock. */
      suite: oneOrMore(text).optional(),
      limits: z.array(limit).optional(),
    })
    .optional(),
  challenge: z
    .strictObject({
      /** How many finds join the requirements before each later round. The default depends on `require.suite`. */
      keep: z.int().min(0).max(10).optional(),
      /** For each leader and each finalist. */
      work: positive.max(10_000).default(20),
      /** A file of bounds. */
      space: text.optional(),
    })
    .prefault({}),
  proposers: z.array(proposerSchema).min(1),
  /** A file that replaces the built-in prompt. */
  prompt: text.optional(),
  search: z
    .strictObject({
      strategy: z.enum(strategyNames).default('guided'),
      samples: count.default(3000),
      /** Rounds after the first sampling. */
      rounds: z.int().min(0).default(4),
      parents: count.max(2000).default(100),
      variants: count.default(100),
      /** Patches, folders of them, `repaired` and earlier campaigns, which round 0 breeds from in the place of stock. */
      start: z.array(z.union([text, z.strictObject({ campaign: text })])).default([]),
      /** How many candidates each pass of crossing and polish makes. The default follows from the round's replies. */
      children: count.max(200).optional(),
      /** The defaults of these depend on the strategy. */
      repairs: z.int().min(0).max(5).optional(),
      passes: z.int().min(0).max(100).optional(),
      strip: z.boolean().optional(),
      patience: count.optional(),
    })
    .prefault({}),
  screening: z
    .strictObject({
      method: z.enum(screeningMethods).default('race'),
      /** The default depends on the method. */
      pilots: z.int().min(2).max(2000).optional(),
      conditions: count.default(20),
      /** Defaults to `search.parents`. */
      confirm: count.max(2000).optional(),
    })
    .prefault({}),
  controls: z
    .strictObject({
      /** `true` is the paper's grid. */
      tuned: z.union([z.boolean(), grid]).default(true),
      /** Only for the target `bbr`. */
      repaired: z.boolean().default(true),
    })
    .prefault({}),
  /** Rates how alike each proposer's candidates are. */
  judge: judgeSchema.optional(),
  verify: z
    .strictObject({
      /** 0 skips the stage. */
      finalists: z.int().min(0).max(20).default(3),
      /** The share of each domain's traces that the search never sees. Defaults to a fifth, or none without finalists. */
      holdOut: z.number().min(0).max(0.9).optional(),
      backend: z.enum(backendNames).default('realtime'),
      minutes: positive.default(60),
      /** A suite's name, or a scenario file, on which the finalists are compared with stock. */
      suite: text.default('standard'),
    })
    .prefault({}),
  budget: z.strictObject({ usd: positive.optional() }).prefault({}),
});

/** A stored campaign lacks the keys that were added after it began. One that today's limits would refuse stays as it is. */
export function withDefaults(stored: CampaignConfig): CampaignConfig {
  return campaignSchema.safeParse(stored).data ?? stored;
}

/** A campaign file with its defaults filled in and its paths made absolute. */
export type CampaignConfig = z.output<typeof campaignSchema>;
export type CampaignInput = z.input<typeof campaignSchema>;
export type TraceSet = CampaignConfig['traces'][number];
export type ScenarioEntry = Exclude<CampaignConfig['scenarios'][number], string>;
export type Limit = z.output<typeof limit>;
export type Grid = z.output<typeof grid>;
export type Load = CampaignConfig['load'];
export type RateUnit = (typeof rateUnits)[number];
export type TimeUnit = (typeof timeUnits)[number];
