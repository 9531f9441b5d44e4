import { meanOver } from '../../campaign/domains.ts';
import type { Comparison } from '../../campaign/progress.ts';
import { meanDifference } from '../../search/compare.ts';
import { type Baseline, changeOf } from '../../search/scores.ts';
import { percentChange, signed } from '../figures.ts';
import type { Case } from './cases.ts';
import { figureIn, type FigureName } from './terms.ts';

/** A way in which the patch differs from stock on a condition. */
export interface Effect {
  label: string;
  /** Absent for the utility. */
  metric?: FigureName;
  better: 'higher' | 'lower';
  of(each: Case): number | null;
  show(difference: number | null): string;
  /** How much worse than stock counts as harm, given stock's mean. */
  margin(stockMean: number): number;
  /** What the patch then does, after its name. */
  harm: string;
}

const relative = (metric: FigureName): Pick<Effect, 'metric' | 'of' | 'show'> => ({
  metric,
  of: ({ own, stock }) => changeOf(figureIn(own, metric), figureIn(stock, metric)),
  show: percentChange,
});

const absolute = (metric: 'queueDelayP95Ms' | 'lossRate'): Pick<Effect, 'metric' | 'of'> => ({
  metric,
  of: ({ own: { [metric]: own }, stock: { [metric]: stock } }) => (own === null || stock === null ? null : own - stock),
});

export const utilityEffect: Effect = {
  ...{ label: 'Utility', better: 'higher', harm: 'scores below stock', margin: () => 0.02 },
  ...{ of: ({ utility }) => utility, show: (difference) => signed(difference) },
};

export const effects: Effect[] = [
  utilityEffect,
  {
    label: 'Throughput',
    better: 'higher',
    harm: 'has lower throughput',
    margin: () => 0.02,
    ...relative('throughputKbps'),
  },
  { label: 'Latency', better: 'lower', harm: 'delays requests', margin: () => 0.02, ...relative('latencyMs') },
  {
    ...{ label: 'p90 response time', better: 'lower', harm: 'has slower responses', margin: () => 0.02 },
    ...relative('latencyP90Ms'),
  },
  {
    ...{ label: 'p95 queue delay', better: 'lower', harm: 'keeps longer queues', ...absolute('queueDelayP95Ms') },
    show: (ms) => (ms === null ? '-' : `${signed(ms, 1)}\u00a0ms`),
    margin: (stockMs) => Math.max(2, 0.1 * stockMs),
  },
  {
    ...{ label: 'Loss', better: 'lower', harm: 'loses more packets', ...absolute('lossRate') },
    show: (share) => (share === null ? '-' : `${signed(100 * share, 1)}\u00a0points`),
    margin: (stockShare) => Math.max(0.005, 0.1 * stockShare),
  },
];

/** Those that were measured on any of the cases. */
export const effectsIn = (cases: Case[]): Effect[] =>
  effects.filter(({ of }) => cases.some((each) => of(each) !== null));

type Figure = (each: Case) => number | null;

/** With the weights of the domains, as the utility has them. */
export function meanAcross({ campaign }: Baseline, cases: Case[], figure: Figure): number | null {
  const conditions = cases.map(({ condition }) => condition);
  return meanOver(campaign.config.utility.domains, conditions, cases.map(figure));
}

/** The mean, with no weight for the tail. As in the verdict, windows of one recording count as one piece of evidence. */
export function intervalAcross(
  baseline: Baseline,
  cases: Case[],
  { of, better }: Pick<Effect, 'of' | 'better'>,
  comparisons = 1,
): Comparison | null {
  const conditions = cases.map(({ condition }) => condition);
  const found = meanDifference({ ...baseline, conditions }, cases.map(of), comparisons);
  if (!found || better === 'higher' || found.verdict === 'unclear') return found;
  return { ...found, verdict: found.verdict === 'better' ? 'worse' : 'better' };
}
