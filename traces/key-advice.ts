import { UserError } from '../campaign/user-error.ts';
import type { Warn } from './trace-file.ts';

const keyOf = (flag: string): string => flag.replace(/-[a-z]/, (hump) => hump[1]!.toUpperCase());

/** `--time-unit s` as `timeUnit: s`, and `--column` as `the key column`. */
function withKeys(message: string): string {
  return message.replace(
    /(?<=[ (])--((?:time-)?(?:unit|column))\b(?: (kbps|Mbps|s|downlink)\b)?/g,
    (_, flag: string, value?: string) => (value ? `${keyOf(flag)}: ${value}` : `the key ${keyOf(flag)}`),
  );
}

/** Advice about a trace names flags. For a trace that a scenario or campaign file names, this gives it in keys. */
export function advisingKeys<Read>(warn: Warn, read: (warn: Warn) => Read): Read {
  try {
    return read((message) => warn(withKeys(message)));
  } catch (error) {
    throw error instanceof UserError ? new UserError(withKeys(error.message)) : error;
  }
}
