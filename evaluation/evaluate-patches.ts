import { z } from 'zod';
import { backendNames, defaults } from '../campaign/defaults.ts';
import { aims, campaignSchema, randomLoss, rttMs, traceFiles } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';
import { type Listeners, measurePatches, type Patch, type PatchRow, readConditions } from './patches.ts';

const { target, seed, load } = campaignSchema.shape;

/** The keys that say how to read the traces, and those from `target` on, mean what they do in a campaign. */
const schema = traceFiles.omit({ domain: true, files: true, bdpBytes: true }).extend({
  /** Files or folders. */
  traces: traceFiles.shape.files,
  /** Each trace is measured with each. Defaults to the traces' mean BDP, and half of it. */
  queueBytes: z.array(z.int()).min(1).optional(),
  backend: z.enum(backendNames).default('virtual'),
  /** Measurements at once. By default it follows from the cores. */
  jobs: z.int().min(1).optional(),
  target,
  seed,
  rttMs: rttMs.default(defaults.network.rttMs),
  randomLoss: randomLoss.default(0),
  load,
  utility: aims.prefault({}),
});

export type PatchOptions = z.input<typeof schema> & Partial<Pick<Listeners, 'notify' | 'signal'>>;

/** Measures patches against stock on traces, with no server and no store. Gives the rows of `ccforge eval --json`. */
export async function evaluatePatches(
  patches: Patch[],
  { notify = () => undefined, signal, ...options }: PatchOptions,
): Promise<PatchRow[]> {
  const { data: settings, error } = schema.safeParse(options);
  if (error) {
    const mistakes = error.issues.map(({ path, message }) => `${path.join('.') || 'options'}: ${message}`);
    throw new UserError(`These patches cannot be evaluated. ${mistakes.join('; ')}.`);
  }
  const { results } = await measurePatches(patches, readConditions(settings, notify), settings, { notify, signal });
  return results.flatMap(({ rows }) => rows);
}
