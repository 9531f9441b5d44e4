import type { Comparison } from '../../campaign/progress.ts';
import { wrongSideOf } from '../../evaluation/objective.ts';
import type { Baseline } from '../../search/scores.ts';
import { signed } from '../figures.ts';
import { quantityCell } from '../metric-columns.ts';
import { listed } from '../wording.ts';
import type { Case } from './cases.ts';
import { type Effect, meanAcross } from './effects.ts';
import { figureIn, type FigureName, quantityOf, type UtilityTerm } from './terms.ts';

/** A term below this shows as zero. */
export const leastShownTerm = 0.0005;
const maxNamedTerms = 2;

export function withUnit(metric: FigureName, value: number | null): string {
  const quantity = quantityOf(metric);
  const isBare = ['share', ''].includes(quantity.unit) || value === null;
  return `${quantityCell(quantity, value)}${isBare ? '' : `\u00a0${quantity.unit}`}`;
}

/** One side's mean of a metric, with its unit. */
export function meanWithUnit(baseline: Baseline, cases: Case[], side: 'own' | 'stock', metric: FigureName): string {
  return withUnit(
    metric,
    meanAcross(baseline, cases, (each) => figureIn(each[side], metric)),
  );
}

export function withInterval({ show }: Effect, { mean, low, high }: Comparison): string {
  return `${show(mean)} (${low === null ? 'too few recordings for an interval' : `${show(low)} to ${show(high)}`})`;
}

export function bothMeans(baseline: Baseline, cases: Case[], metric: FigureName): string {
  return `Its mean is ${meanWithUnit(baseline, cases, 'own', metric)}, and stock's ${meanWithUnit(baseline, cases, 'stock', metric)}.`;
}

function causeOf({ own, stock, brokenCaps, condition }: Case, { label, metric, weight, value }: UtilityTerm): string {
  if (metric) {
    const figures = `${withUnit(metric, figureIn(own, metric))} against stock's ${withUnit(metric, figureIn(stock, metric))}`;
    return `from ${label === 'latency' ? 'the latency of requests' : label} (${figures}${weight === 1 ? '' : `, at a weight of ${weight}`})`;
  }
  if (condition.searched && !own.throughputKbps) return 'as it delivered nothing';
  if (!condition.searched && (own.latencyMs === null || !own.throughputKbps))
    return 'as it delivered nothing in one of the runs';
  if (value > 0) return 'from the floor under every score';
  return `as it is ${listed(brokenCaps.map((key) => `${wrongSideOf(key)} utility.${key}`))}`;
}

/** A condition's utility as the sum of its terms, the largest first, each with the figures behind it. */
export function explainCondition(each: Case): string {
  const terms = each.terms
    .filter(({ value }) => Math.abs(value) >= leastShownTerm)
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  if (terms.length === 0) return 'No term of the utility tells the patch from stock there.';
  const named = terms.length > maxNamedTerms + 1 ? terms.slice(0, maxNamedTerms) : terms;
  const parts = named.map((term) => `${signed(term.value)} ${causeOf(each, term)}`);
  const rest = named.reduce((left, { value }) => left - value, each.utility);
  if (named !== terms) parts.push(`${signed(rest)} from the other terms`);
  return `Its utility there, ${signed(each.utility)}, is ${listed(parts)}.`;
}
