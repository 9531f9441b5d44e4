import { traceCount, weightsOf } from '../campaign/domains.ts';
import type { Comparison } from '../campaign/progress.ts';
import { pairedInterval } from '../statistics/interval.ts';
import { type Baseline, tailed } from './scores.ts';

/** The difference of two controllers' utilities where both have one, as one of `comparisons` such intervals. */
export function compare(
  baseline: Baseline,
  ownUtilities: (number | null)[],
  controlUtilities: (number | null)[],
  comparisons: number,
): Comparison | null {
  const [own, control] = [tailed(baseline, ownUtilities), tailed(baseline, controlUtilities)];
  const differences = own.map((value, index) => {
    const other = control[index];
    return typeof value === 'number' && typeof other === 'number' ? value - other : null;
  });
  return meanDifference(baseline, differences, comparisons);
}

/** The mean of the differences that there are, with the weights of the domains and none for the tail. */
export function meanDifference(
  { campaign: { config }, conditions }: Pick<Baseline, 'campaign' | 'conditions'>,
  values: (number | null)[],
  comparisons: number,
): Comparison | null {
  const pairs = conditions.flatMap((condition, index) => {
    const value = values[index];
    return typeof value === 'number' ? [{ condition, value }] : [];
  });
  const weights = weightsOf(
    config.utility.domains,
    pairs.map(({ condition }) => condition),
  );
  const counted = pairs
    .map((pair, index) => ({ ...pair, weight: weights[index] }))
    .filter(({ weight }) => weight !== 0);
  if (counted.length === 0) return null;
  // Windows of one recording share its place, its day and its weather, and so count as one piece of evidence.
  const differences = counted.map(({ condition, ...difference }) => ({ cluster: condition.recording, ...difference }));
  const { clusters, ...interval } = pairedInterval(differences, { comparisons, seed: config.seed });
  return { ...interval, traces: traceCount(counted.map(({ condition }) => condition)), recordings: clusters };
}
