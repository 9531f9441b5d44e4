import { z } from 'zod';
import { backendNames, defaults, maxRuns, suiteNames } from '../campaign/defaults.ts';
import { count, positive, text } from '../campaign/fields.ts';
import { aims, campaignSchema, traceFiles } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';
import { parseScenarios, readScenarios } from '../scenarios/file/read.ts';
import type { WrittenScenario } from '../scenarios/file/schema.ts';
import type { ScenarioSet } from '../scenarios/scenario.ts';
import { readSuite } from '../scenarios/suites.ts';
import { challengePatchesIn, type PatchChallenge } from './challenge/challenge-patches.ts';
import type { Bounds } from './challenge/space/space.ts';
import { comparePatchesOn } from './compare/compare-patches.ts';
import type { PatchComparison } from './compare/comparison.ts';
import { readMargins } from './compare/given-margins.ts';
import { minRunsForRegression } from './compare/judge.ts';
import type { Listeners, Patch } from './patch-outcomes.ts';
import { measurePatches, type PatchRow, readConditions } from './patches.ts';
import { measureScenarios, type ScenarioRow } from './scenario-rows.ts';

const { target, seed, load, network } = campaignSchema.shape;

const measuring = {
  backend: z.enum(backendNames).default('virtual'),
  /** Measurements at once. By default it follows from the cores. */
  jobs: count.optional(),
  target,
  seed,
};

/** The keys that say how to read the traces, and those from `rttMs` on, mean what they do in a campaign. */
const onTraces = traceFiles.omit({ domain: true, files: true, bdpBytes: true }).extend({
  ...measuring,
  /** Files or folders. */
  traces: traceFiles.shape.files,
  /** Each trace is measured with each. Defaults to the traces' mean BDP, and half of it. */
  queueBytes: z.union([z.int().transform((bytes) => [bytes]), z.array(z.int()).min(1)]).optional(),
  ...network.unwrap().pick({ rttMs: true, randomLoss: true }).shape,
  load,
  utility: aims.prefault({}),
});

const onScenarios = z.strictObject({
  ...measuring,
  /** The path of a scenario file, or the list that such a file holds. */
  scenarios: z.union([text, z.array(z.custom<WrittenScenario>())]),
  runs: count.max(maxRuns).default(defaults.runs),
});

const listening = z.object({
  notify: z.custom<Listeners['notify']>((value) => typeof value === 'function', 'Give a function'),
  signal: z.instanceof(AbortSignal).optional(),
});

const onePatch = z.union(
  [text, z.object({ name: z.string(), text: z.string() })],
  'Give stock, cubic, a path or { name, text }',
);

const comparing = z
  .strictObject({
    ...measuring,
    against: onePatch.default('stock'),
    /** Defaults to `standard`. */
    suite: z.enum(suiteNames).optional(),
    scenarios: onScenarios.shape.scenarios.optional(),
    /** Each as `--margin` takes it, such as `throughputKbps=10%`. */
    margins: z.array(text).default([]),
    maxRuns: count.min(minRunsForRegression).max(maxRuns).optional(),
  })
  .refine(({ suite, scenarios }) => !suite || !scenarios, 'give suite or scenarios, and not both');

const challenging = z.strictObject({
  ...{ target, seed, jobs: measuring.jobs, against: comparing.shape.against, margins: comparing.shape.margins },
  minutes: positive.optional(),
  work: positive.optional(),
  /** The path of a file of bounds, or the mapping that such a file holds. */
  space: z.union([text, z.custom<Bounds>()]).default({}),
  /** Without it, no file is written. */
  output: text.optional(),
});

type Listening = Partial<Pick<Listeners, 'notify' | 'signal'>>;
export type PatchOptions = z.input<typeof onTraces> & Listening;
export type ScenarioOptions = z.input<typeof onScenarios> & Listening;
export type CompareOptions = z.input<typeof comparing> & Listening;
export type ChallengeOptions = z.input<typeof challenging> & Listening;

function scenarioSetOf(scenarios: string | WrittenScenario[], notify: Listeners['notify']): ScenarioSet {
  return typeof scenarios === 'string' ? readScenarios(scenarios, notify) : parseScenarios(scenarios, '.', notify);
}

/** A trace may have been misread, so a warning is not dropped unless the caller asks for that. */
const printWarning = (message: string): void => console.warn(`ccforge: ${message}`);

function listOf(patches: Patch | Patch[]): Patch[] {
  return checked(z.object({ patches: z.array(onePatch) }), { patches: [patches].flat() }).patches;
}

/** Parts the listeners from the settings. A program in JavaScript may pass anything, or nothing. */
function listenersOf(options: Listening | undefined): { listeners: Listeners; rest: object } {
  const { notify = printWarning, signal, ...rest } = options ?? {};
  return { listeners: checked(listening, { notify, signal }), rest };
}

function checked<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(options);
  if (!error) return data;
  const mistakes = error.issues.map(({ path, message }) => `${path.join('.') || 'options'}: ${message}`);
  throw new UserError(`These patches cannot be evaluated. ${mistakes.join('; ')}.`);
}

/** Measures patches against stock on traces, with no server and no store. Gives the rows of `ccforge eval --json`. */
export async function evaluatePatches(patches: Patch | Patch[], options: PatchOptions): Promise<PatchRow[]> {
  const { listeners, rest } = listenersOf(options);
  const [list, settings] = [listOf(patches), checked(onTraces, rest)];
  const { results } = await measurePatches(list, readConditions(settings, listeners.notify), settings, listeners);
  return results.flatMap(({ rows }) => rows);
}

/** Measures patches on scenarios, with no server and no store. Gives the rows of `ccforge eval --scenarios --json`. */
export async function evaluateScenarios(patches: Patch | Patch[], options: ScenarioOptions): Promise<ScenarioRow[]> {
  const { listeners, rest } = listenersOf(options);
  const [list, { scenarios, ...settings }] = [listOf(patches), checked(onScenarios, rest)];
  const set = scenarioSetOf(scenarios, listeners.notify);
  const all: ScenarioRow[] = [];
  for await (const { rows } of measureScenarios(list, set, settings, listeners)) all.push(...rows);
  return all;
}

/** Judges a patch against stock or another, with no server and no store. Gives what `ccforge compare --json` does. */
export async function comparePatch(patch: Patch, options?: CompareOptions): Promise<PatchComparison> {
  const { listeners, rest } = listenersOf(options);
  const { against, suite = 'standard', scenarios, margins, ...settings } = checked(comparing, rest);
  const candidate = checked(z.object({ patch: onePatch }), { patch }).patch;
  const given = { ...settings, ...readMargins(margins), ...listeners, onProgress: undefined };
  const set = scenarios === undefined ? readSuite(suite, given.notify) : scenarioSetOf(scenarios, given.notify);
  return (await comparePatchesOn([candidate, against], set, given)).comparison;
}

/** Seeks scenarios in which a patch does worse than stock or another. Gives what `ccforge challenge --json` does. */
export async function challengePatch(patch: Patch, options?: ChallengeOptions): Promise<PatchChallenge> {
  const { listeners, rest } = listenersOf(options);
  const { against, margins, ...settings } = checked(challenging, rest);
  const candidate = checked(z.object({ patch: onePatch }), { patch }).patch;
  const given = { ...settings, ...readMargins(margins), ...listeners, onProgress: undefined };
  return challengePatchesIn([candidate, against], given);
}
