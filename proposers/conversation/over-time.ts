import { z } from 'zod';
import type { OverTime } from '../../campaign/conversation.ts';

const optional = (number: z.ZodType<number>): z.ZodType<number | undefined> =>
  z.preprocess((value) => value ?? undefined, number.optional());
const seconds = optional(z.coerce.number().min(0));
const options = z.object({ condition: optional(z.coerce.number().int().min(0)), fromS: seconds, toS: seconds });

/**
 * The run that a call's options ask for: null for none, or else a sentence on what is wrong, with the caller's `names`
 * for them. 0 stands for the default.
 */
export function overTimeOf(
  asked: boolean | undefined,
  values: Record<keyof OverTime, unknown>,
  names: Record<keyof OverTime, string>,
): OverTime | null | string {
  const { data, error } = options.safeParse(values);
  if (!data) {
    const key = error.issues[0]!.path[0] as keyof OverTime;
    const wanted = key === 'condition' ? "a condition's number" : 'a number of seconds from 0 up';
    return `${names[key]} must be ${wanted}, not ${JSON.stringify(values[key]).slice(0, 40)}.`;
  }
  const given = Object.entries(data).filter(([, value]) => value);
  if (!(asked ?? given.length > 0)) return null;
  const { fromS = 0, toS } = data;
  if (toS && fromS >= toS) return `${names.fromS} (${fromS}) must be less than ${names.toS} (${toS}).`;
  return Object.fromEntries(given);
}
