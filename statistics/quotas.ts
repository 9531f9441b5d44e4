import { ranking } from './vectors.ts';

/** The part that is shared equally whatever the merit, so that one bad round ends nobody's chances. */
const equalPart = 0.25;

/** Shares out `total` whole turns by merit, and to nobody more than its capacity. With no merit at all, equally. */
export function quotasOf(total: number, merits: number[], capacities: number[]): number[] {
  const sum = merits.reduce((all, merit) => all + merit, 0);
  const shares = merits.map((merit) => equalPart / merits.length + (sum > 0 ? ((1 - equalPart) * merit) / sum : 0));
  const quotas = merits.map(() => 0);
  for (let turn = 0; turn < total; turn++) {
    // Everybody's first turn comes before anybody's second.
    const claims = quotas.map((quota, index) => (quota < capacities[index]! ? shares[index]! / (quota || 1e-9) : null));
    quotas[ranking(claims)[0]!]!++;
  }
  return quotas;
}
