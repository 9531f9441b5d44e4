import { type Figures, utility, worstUtility } from './utility.ts';

export interface LoadedFigures extends Figures {
  lossRate: number | null;
  queueDelayP95Ms: number | null;
}

export interface Weights {
  latencyWeight: number;
  lossWeight: number;
  queueDelayWeight: number;
}

/** The utility, less what a campaign charges for loss and for delay under load. Stock scores 0 under any weights. */
export function objective(candidate: LoadedFigures, stock: LoadedFigures, weights: Weights): number | null {
  const worst = worstUtility(weights.latencyWeight);
  const score = utility(candidate, stock, weights.latencyWeight);
  // A controller that delivers nothing loses nothing and queues nothing, and earns no credit for it.
  if (score === null || score === worst) return score;
  const rise = (figure: 'lossRate' | 'queueDelayP95Ms'): number =>
    candidate[figure] === null || stock[figure] === null ? 0 : candidate[figure] - stock[figure];
  // Against the whole round trip under load, since stock's wait alone may be next to nothing.
  const delay = rise('queueDelayP95Ms') / (stock.latencyMs! + (stock.queueDelayP95Ms ?? 0));
  return Math.max(worst, score - weights.lossWeight * rise('lossRate') - weights.queueDelayWeight * delay);
}

export function describeObjective({ latencyWeight, lossWeight, queueDelayWeight }: Weights): string {
  return [
    'the gain in throughput over stock',
    `${latencyWeight} times the rise in latency`,
    ...(lossWeight > 0 ? [`${lossWeight} times the rise in the share of packets lost`] : []),
    ...(queueDelayWeight > 0 ? [`${queueDelayWeight} times the rise in the p95 round trip under load`] : []),
  ].join(', less ');
}
