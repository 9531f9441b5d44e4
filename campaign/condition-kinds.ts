import type { Condition } from './measurement.ts';
import type { Load } from './schema.ts';
import { listed } from './wording.ts';

export const hasScenarios = (conditions: Condition[]): boolean => conditions.some(({ searched }) => searched);
export const hasTraces = (conditions: Condition[]): boolean => conditions.some(({ searched }) => !searched);

/** What they are: `traces`, `scenarios`, or `traces and scenarios`. */
export function kindsOf(conditions: Condition[]): string {
  return hasScenarios(conditions) ? listed([...(hasTraces(conditions) ? ['traces'] : []), 'scenarios']) : 'traces';
}

/** How much of a condition's trace one run plays. */
export const playedSeconds = ({ searched }: Condition, load: Load): number =>
  searched?.scenario.seconds ?? load.downloadS;
