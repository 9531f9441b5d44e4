import { z } from 'zod';
import { backendNames, defaults, maxRuns } from '../campaign/defaults.ts';
import { count, text } from '../campaign/fields.ts';
import { aims, campaignSchema, traceFiles } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';
import { parseScenarios, readScenarios } from '../scenarios/file/read.ts';
import type { WrittenScenario } from '../scenarios/file/schema.ts';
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
  queueBytes: z.array(z.int()).min(1).optional(),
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

type Listening = Partial<Pick<Listeners, 'notify' | 'signal'>>;
export type PatchOptions = z.input<typeof onTraces> & Listening;
export type ScenarioOptions = z.input<typeof onScenarios> & Listening;

function checked<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(options);
  if (!error) return data;
  const mistakes = error.issues.map(({ path, message }) => `${path.join('.') || 'options'}: ${message}`);
  throw new UserError(`These patches cannot be evaluated. ${mistakes.join('; ')}.`);
}

/** Measures patches against stock on traces, with no server and no store. Gives the rows of `ccforge eval --json`. */
export async function evaluatePatches(
  patches: Patch[],
  { notify = () => undefined, signal, ...options }: PatchOptions,
): Promise<PatchRow[]> {
  const settings = checked(onTraces, options);
  const { results } = await measurePatches(patches, readConditions(settings, notify), settings, { notify, signal });
  return results.flatMap(({ rows }) => rows);
}

/** Measures patches on scenarios, with no server and no store. Gives the rows of `ccforge eval --scenarios --json`. */
export async function evaluateScenarios(
  patches: Patch[],
  { notify = () => undefined, signal, ...options }: ScenarioOptions,
): Promise<ScenarioRow[]> {
  const { scenarios, ...settings } = checked(onScenarios, options);
  const set = typeof scenarios === 'string' ? readScenarios(scenarios, notify) : parseScenarios(scenarios, '.', notify);
  const all: ScenarioRow[] = [];
  for await (const { rows } of measureScenarios(patches, set, settings, { notify, signal })) all.push(...rows);
  return all;
}
