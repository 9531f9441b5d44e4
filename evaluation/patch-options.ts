import { z } from 'zod';
import { aims, backendNames, campaignSchema, defaultRttMs, randomLoss, rttMs, traceFiles } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';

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
  rttMs: rttMs.default(defaultRttMs),
  randomLoss: randomLoss.default(0),
  load,
  utility: aims.prefault({}),
});

export type PatchOptions = z.input<typeof schema>;
export type PatchSettings = z.output<typeof schema>;

export function patchSettings(options: PatchOptions): PatchSettings {
  const parsed = schema.safeParse(options);
  if (parsed.success) return parsed.data;
  const mistakes = parsed.error.issues.map(({ path, message }) => `${path.join('.') || 'options'}: ${message}`);
  throw new UserError(`These patches cannot be evaluated. ${mistakes.join('; ')}.`);
}
