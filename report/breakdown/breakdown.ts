import type { Evidence } from '../evidence.ts';
import { type Case, casesOf } from './cases.ts';
import { type Division, divisionsOf } from './groups.ts';
import { type Harm, harmsAlone, harmsInCompany } from './harms.ts';

/** The verdict's figure taken apart. */
export interface Breakdown {
  /** The worst first. */
  cases: Case[];
  divisions: Division[];
  /** The gravest kinds first. */
  harms: Harm[];
}

export function breakdownOf(evidence: Evidence): Breakdown {
  const { baseline, best, stock } = evidence;
  const cases = casesOf(evidence);
  const divisions = divisionsOf(cases);
  const groups = divisions.flatMap((division) => division.groups);
  return { cases, divisions, harms: [...harmsInCompany(best, stock), ...harmsAlone(baseline, cases, groups)] };
}
