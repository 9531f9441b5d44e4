import type { PatchComparison } from '../../evaluation/compare/comparison.ts';
import { countOf } from '../wording.ts';

/** `named` sets off a name that came from a user. */
export function headlineOf(comparison: PatchComparison, named = (name: string): string => name): string {
  const [candidate, baseline] = [named(comparison.candidate), named(comparison.baseline)];
  if (comparison.verdict === null) return `${candidate} could not be judged against ${baseline}`;
  return `${candidate} ${comparison.verdict === 'pass' ? 'passes' : 'fails'} against ${baseline}`;
}

export function methodOf({ backend, msquic, seed, comparisons, sanitized }: PatchComparison): string[] {
  return [
    'A figure is worse or better only if its whole interval lies beyond the margin, and no gain cancels a regression. ' +
      `The intervals hold at 95% for all ${countOf(comparisons, 'comparison')} together. ` +
      'Differences and margins of percentages are in points.',
    `Both sides ran under the ${backend} backend on the same seeds, which follow from seed ${seed}. ` +
      `MsQuic was ${msquic}.` +
      (sanitized > 0 ? ` The candidate also ran under the sanitizers on ${countOf(sanitized, 'scenario')}.` : ''),
  ];
}
