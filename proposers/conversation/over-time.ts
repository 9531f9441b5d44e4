import { z } from 'zod';
import type { OverTime } from '../../campaign/conversation.ts';

const optionalNumber = z.preprocess((value) => value ?? undefined, z.coerce.number().min(0).optional());
const options = z.object({ condition: optionalNumber, fromS: optionalNumber, toS: optionalNumber });

/** The run that a call's options ask for: null for none, and undefined if one is no number. 0 stands for the default. */
export function overTimeOf(
  asked: boolean | undefined,
  values: Record<keyof OverTime, unknown>,
): OverTime | null | undefined {
  const { data } = options.safeParse(values);
  if (!data) return undefined;
  const given = Object.entries(data).filter(([, value]) => value);
  return (asked ?? given.length > 0) ? Object.fromEntries(given) : null;
}
