import jStat from 'jstat';
import { seededRandom, type Random } from './random.ts';

export interface PairedDifference {
  /** Differences of one cluster, such as a recording, are not independent of each other. */
  cluster: string;
  value: number;
  /** Its weight in the mean, above 0. Default: 1. */
  weight?: number;
}

export interface PairedInterval {
  mean: number;
  /** Both bounds are null when there are too few clusters. */
  low: number | null;
  high: number | null;
  clusters: number;
  verdict: 'better' | 'unclear' | 'worse';
}

interface Cluster {
  total: number;
  size: number;
}

const errorRate = 0.05;
export const minClusters = 4;
/** Enough resamples are drawn for this many to fall beyond each bound. */
const resamplesInTail = 50;
/**
 * Resamples that repeat a few clusters have tiny errors, whose huge t would hide real gains. So each resample's
 * variance is pooled with this many clusters' worth of the sample's, except where clusters are too few to be trusted.
 */
const steadyingClusters = 0.75;
const minSteadiedClusters = 8;
/** A standard error below this, in utility, is rounding. */
const negligibleError = 1e-12;

/**
 * A 95% interval of the mean difference that holds for `comparisons` such intervals at once (Bonferroni).
 * Each side is the wider of Student's t, which is right for few clusters, and a studentised bootstrap, which sees skew.
 */
export function pairedInterval(
  differences: PairedDifference[],
  options: { comparisons: number; seed: number },
): PairedInterval {
  const clusters = clustersOf(differences);
  const { mean, error } = meanAndError(clusters);
  if (clusters.length < minClusters)
    return { mean, low: null, high: null, clusters: clusters.length, verdict: 'unclear' };

  const tail = errorRate / 2 / Math.max(1, options.comparisons);
  const student = jStat.studentt.inv(1 - tail, clusters.length - 1);
  const pivots = bootstrapPivots(clusters, resamplesInTail / tail, seededRandom('interval', options.seed));
  const rank = Math.floor(tail * pivots.length);
  const low = mean - error * Math.max(student, pivots.at(-1 - rank) ?? 0);
  const high = mean + error * Math.max(student, -(pivots.at(rank) ?? 0));
  const verdict = low > 0 ? 'better' : high < 0 ? 'worse' : 'unclear';
  return { mean, low, high, clusters: clusters.length, verdict };
}

/** Sorted, so that the order in which measurements arrived changes nothing. */
function clustersOf(differences: PairedDifference[]): Cluster[] {
  const byName = new Map<string, Cluster>();
  for (const { cluster, value, weight = 1 } of differences.toSorted((a, b) => a.value - b.value)) {
    if (!Number.isFinite(value)) throw new RangeError(`The difference on ${cluster} is ${value}.`);
    const { total, size } = byName.get(cluster) ?? { total: 0, size: 0 };
    byName.set(cluster, { total: total + weight * value, size: size + weight });
  }
  return [...byName.values()].sort((a, b) => a.total - b.total || a.size - b.size);
}

/** The error is the jackknife's, leaving out a cluster at a time: the usual formula is too small when sizes differ. */
function meanAndError(clusters: Cluster[]): { mean: number; error: number } {
  const count = clusters.reduce((sum, { size }) => sum + size, 0);
  const mean = clusters.reduce((sum, { total }) => sum + total, 0) / (count || 1);
  const squares = clusters.reduce((sum, { total, size }) => sum + ((total - size * mean) / (count - size)) ** 2, 0);
  return { mean, error: Math.sqrt((squares * (clusters.length - 1)) / clusters.length) };
}

/** The t statistics of resampled clusters, ascending. A resample without spread has none. */
function bootstrapPivots(clusters: Cluster[], resamples: number, random: Random): Float64Array {
  const sample = meanAndError(clusters);
  const share = clusters.length < minSteadiedClusters ? 0 : steadyingClusters / (clusters.length + steadyingClusters);
  const pivots: number[] = [];
  for (let draw = 0; draw < resamples; draw++) {
    const { mean, error } = meanAndError(clusters.map(() => clusters[(random() * clusters.length) | 0]!));
    const steadied = Math.sqrt((1 - share) * error ** 2 + share * sample.error ** 2);
    if (error > negligibleError) pivots.push((mean - sample.mean) / steadied);
  }
  return Float64Array.from(pivots).sort();
}
