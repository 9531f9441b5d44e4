import { z } from 'zod';
import { maxRandomLoss, rateUnits, timeUnits } from './defaults.ts';

// The values that many keys of campaign files and scenario files take.

export { z };
export const count = z.int().min(1);
export const positive = z.number().positive();
export const text = z.string().min(1);
export const usd = z.number().min(0);
export const variableName = z
  .string()
  .regex(/^[A-Za-z_]\w{0,63}$/, 'must be the name of an environment variable, not a key');
/** How often a proposer may measure for each reply. The limit keeps a conversation within one workflow's history. */
export const measurements = z.int().min(0).max(200);
export const rttMs = z.int().min(2).max(2000);
export const randomLoss = z.number().min(0).max(maxRandomLoss);

/** The keys that say what a trace file does not. */
export const traceLayout = {
  /** The rate's column, by name or counted from 1, where the file does not say. */
  column: z.union([text, count]).optional(),
  unit: z.enum(rateUnits).optional(),
  /** The time's column, by name or counted from 1, where the file does not say. */
  timeColumn: z.union([text, count]).optional(),
  timeUnit: z.enum(timeUnits).optional(),
};
