import { type Aims, type Term, terms } from '../campaign/aims.ts';
import type { Condition } from '../campaign/measurement.ts';
import type { Metrics } from '../campaign/outcome.ts';
import { utility, worstUtility } from '../statistics/utility.ts';
import { scenarioScore } from './scenario-score.ts';

/** By how much a value of the term's metric is worse than another; 0 if either is missing. */
function worseBy({ better }: Term, value: number | null, other: number | null | undefined): number {
  if (typeof value !== 'number' || typeof other !== 'number') return 0;
  return better === 'higher' ? other - value : value - other;
}

/** The keys of the caps that a controller is on the wrong side of. */
export function brokenCaps(metrics: Metrics, aims: Aims): string[] {
  return terms.filter((term) => worseBy(term, metrics[term.name], aims[term.capKey]) > 0).map(({ capKey }) => capKey);
}

/** What one term takes from the utility. */
export function chargeFor(term: Term, candidate: Metrics, stock: Metrics, aims: Aims): number {
  const weight = aims[term.weightKey];
  if (!weight) return 0;
  return weight * (worseBy(term, candidate[term.name], stock[term.name]) / (term.relativeTo?.of(stock) ?? 1));
}

/** The utility, less what a campaign charges for, and with no gain where a cap is broken. Stock scores 0 under any aims. */
export function objective(candidate: Metrics, stock: Metrics, aims: Aims): number | null {
  const worst = worstUtility(aims.latencyWeight);
  const score = utility(candidate, stock, aims.latencyWeight);
  // A controller that delivers nothing loses nothing and queues nothing, and earns no credit for it.
  if (score === null || score === worst) return score;
  const charge = terms.reduce((sum, term) => sum + chargeFor(term, candidate, stock, aims), 0);
  return Math.max(worst, Math.min(score - charge, brokenCaps(candidate, aims).length > 0 ? 0 : Infinity));
}

/** A controller's score on a condition: the objective on a trace, and the sum of its terms on a scenario. */
export function scoreOn({ searched }: Condition, candidate: Metrics, stock: Metrics, aims: Aims): number | null {
  if (!searched) return objective(candidate, stock, aims);
  const score = scenarioScore(searched, candidate, stock);
  return score !== null && brokenCaps(candidate, aims).length > 0 ? Math.min(0, score) : score;
}

/** The side of a cap on which it is broken. */
export function wrongSideOf(capKey: string): 'above' | 'below' {
  return terms.find((term) => term.capKey === capKey)?.better === 'higher' ? 'below' : 'above';
}

/** The last clause of a score's description, if there are caps. */
export function describeCaps(aims: Aims): string[] {
  const caps = terms.flatMap(({ capKey, phrase }) =>
    aims[capKey] === undefined ? [] : `${phrase} is ${wrongSideOf(capKey)} ${aims[capKey]}`,
  );
  return caps.length > 0 ? [`and at most 0 where ${caps.join(' or ')}`] : [];
}

export function describeObjective(aims: Aims): string {
  const charges = terms.map(({ weightKey, better, phrase, relativeTo }) => ({
    weight: aims[weightKey] ?? 0,
    change: `the ${better === 'higher' ? 'fall' : 'rise'} in ${relativeTo?.phrase ?? phrase}`,
  }));
  return [
    'the gain in throughput over stock',
    ...[{ weight: aims.latencyWeight, change: 'the rise in latency' }, ...charges].flatMap(({ weight, change }) =>
      weight > 0 ? `less ${weight} times ${change}` : [],
    ),
    ...describeCaps(aims),
  ].join(', ');
}
