import type { SearchedScenario } from '../campaign/measurement.ts';
import { type Metrics, readingIn } from '../campaign/outcome.ts';
import { type ReadingName, readingOf, type Terms } from '../campaign/readings.ts';
import { runsCandidate } from '../scenarios/scenario.ts';
import { sum } from '../statistics/sum.ts';
import { equalFlows } from './share.ts';

/** That of five times stock's response time. Without a floor, one stalled run could outweigh all other scenarios. */
export const worstGain = -4;

export const weightedTerms = (terms: Terms): [ReadingName, number][] =>
  Object.entries(terms) as [ReadingName, number][];

/** By how much a value is better than stock's: a difference for a share, and otherwise a part of stock's. */
function gainIn({ scenario }: SearchedScenario, name: ReadingName, own: number, stock: number): number {
  const { unit, better, leastScale = 1e-9 } = readingOf(name);
  if (better === 'neither') {
    const equals = equalFlows(scenario);
    // A flow that takes only what it asks for, or that has no equal, is owed no particular share.
    if (equals.length < 2 || !equals.some(runsCandidate)) return 0;
    const equal = 1 / equals.length;
    return Math.abs(stock - equal) - Math.abs(own - equal);
  }
  // The wait alone may be next to nothing. What a user feels is the round trip under load.
  const scale =
    name === 'queueDelayP95Ms' ? scenario.rttMs + stock : unit === 'share' ? 1 : Math.max(stock, leastScale);
  return Math.max(worstGain, (better === 'higher' ? own - stock : stock - own) / scale);
}

/** What each term that applies to the scenario adds to its score. */
export function termGains(searched: SearchedScenario, own: Metrics, stock: Metrics): [ReadingName, number][] {
  return weightedTerms(searched.terms).flatMap(([name, weight]) => {
    const [value, base] = [readingIn(own, name), readingIn(stock, name)];
    return value === null || base === null
      ? []
      : [[name, weight * gainIn(searched, name, value, base)] as [ReadingName, number]];
  });
}

/** Null when stock delivers nothing, so that the scenario says nothing. */
export function scenarioScore(searched: SearchedScenario, own: Metrics, stock: Metrics): number | null {
  if (!(stock.throughputKbps > 0)) return null;
  // A controller that delivers nothing loses nothing and queues nothing, and earns no credit for it.
  if (!(own.throughputKbps > 0)) return worstGain * sum(Object.values(searched.terms));
  return sum(termGains(searched, own, stock).map(([, gain]) => gain));
}
