import { ranking, sumAt } from './vectors.ts';

/** What is missed by confirming only the candidates of the highest estimates. */
export interface ShortlistQuality {
  /** The share of the true top that is confirmed. A candidate that ties with the last of the top counts. */
  recall: number;
  /** The mean utility of the true top, less that of as many of the best confirmed. */
  utilityLost: number;
  /** The utility of the true best, less that of the best confirmed. */
  bestLost: number;
}

/** `shortlist` indexes `truths`, and is not empty. `top` is at most the number of truths. */
export function judgeShortlist(truths: number[], shortlist: number[], top: number): ShortlistQuality {
  const best = ranking(truths).slice(0, top);
  const found = shortlist.toSorted((a, b) => truths[b]! - truths[a]!).slice(0, top);
  return {
    recall: found.filter((index) => truths[index]! >= truths[best.at(-1)!]!).length / top,
    utilityLost: (sumAt(truths, best.slice(0, found.length)) - sumAt(truths, found)) / found.length,
    bestLost: truths[best[0]!]! - truths[found[0]!]!,
  };
}
