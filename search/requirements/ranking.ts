import { type Breach, rulingOut } from '../../campaign/requirements.ts';
import { sum } from '../../statistics/sum.ts';

/** In utility. A scenario that is worse by three margins then costs about 0.1. */
export const pricePerBreach = 0.05;
/** Below any utility, so that one number ranks all that can win above all that cannot. */
export const ruledOutStanding = -1e6;
/** Among those ruled out, utility only decides between equal breaches. */
const tieBreak = 1e-4;

export interface Judged {
  id: string;
  utility: number;
  breaches: Breach[];
}

export const sizeOf = (breaches: Breach[]): number => sum(breaches.map(({ size }) => size));

/** Lets gains buy breaches off. It never names a winner, but keeps a strong candidate with one fault among the parents. */
export const promiseOf = ({ utility, breaches }: Omit<Judged, 'id'>): number =>
  utility - pricePerBreach * sizeOf(breaches);

export function standingOf(judged: Omit<Judged, 'id'>): number {
  if (rulingOut(judged.breaches).length === 0) return promiseOf(judged);
  return ruledOutStanding - sizeOf(judged.breaches) + tieBreak * judged.utility;
}

/**
 * The best by standing and the best by promise, in turns. Standing alone would breed only near copies of stock once one
 * of those passes, and promise alone might never give a candidate that can win.
 */
export function inBreedingOrder(all: Judged[]): string[] {
  const [byStanding, byPromise] = [standingOf, promiseOf].map((valueOf) =>
    all.toSorted((a, b) => valueOf(b) - valueOf(a)),
  );
  const order = new Set<string>();
  while (order.size < all.length) {
    const list = order.size % 2 === 0 ? byStanding! : byPromise!;
    while (order.has(list[0]!.id)) list.shift();
    order.add(list[0]!.id);
  }
  return [...order];
}
