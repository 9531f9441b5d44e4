import { termsOf } from '../../campaign/aims.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { type MetricName, metrics, type Quantity } from '../../campaign/metrics.ts';
import { type Metrics, metricOf } from '../../campaign/outcome.ts';
import { type ReadingName, readingOf } from '../../campaign/readings.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { chargeFor } from '../../evaluation/objective.ts';
import { termGains } from '../../evaluation/scenario-score.ts';
import { changeOf } from '../../search/scores.ts';

/** A metric of the measurement on a trace, or of a scenario. */
export type FigureName = MetricName | ReadingName;

/** One of the summands of a utility. Its label tells it from the others. */
export interface UtilityTerm {
  label: string;
  /** Absent for what caps and the floor take or give. */
  metric?: FigureName;
  weight?: number;
  value: number;
}

interface Scored {
  condition: Condition;
  own: Metrics;
  stock: Metrics;
  utility: number;
}

const isMetric = (name: FigureName): name is MetricName => name in metrics;

export function figureIn(outcome: Metrics, name: FigureName): number | null {
  return (isMetric(name) ? outcome[name] : outcome.readings?.[name]) ?? null;
}

export function quantityOf(name: FigureName): Quantity {
  if (isMetric(name)) return metricOf(name);
  const { phrase, unit, better } = readingOf(name);
  return { label: phrase.replace(/^the /, ''), unit, better, ...(unit === 'ms' && { decimals: 1 }) };
}

function traceTerms({ own, stock }: Scored, aims: CampaignConfig['utility']): UtilityTerm[] {
  const change = (metric: MetricName): number => changeOf(own[metric], stock[metric]) ?? 0;
  const { latencyWeight } = aims;
  const terms = [
    { metric: 'throughputKbps' as const, weight: 1, value: change('throughputKbps') },
    { metric: 'latencyMs' as const, weight: latencyWeight, value: -latencyWeight * change('latencyMs') },
    ...termsOf(aims).map((term) => ({
      metric: term.name,
      weight: aims[term.weightKey] ?? 0,
      value: -chargeFor(term, own, stock, aims),
    })),
  ];
  return terms.filter(({ weight }) => weight > 0).map((term) => ({ label: metricOf(term.metric).label, ...term }));
}

/** They add up to the utility. */
export function utilityTerms(scored: Scored, aims: CampaignConfig['utility']): UtilityTerm[] {
  const {
    condition: { searched },
    own,
    stock,
    utility,
  } = scored;
  const weighed = searched
    ? termGains(searched, own, stock).map(([metric, value]) => {
        // On a trace, latency is that of an idle link, and so another term.
        const label = metric === 'latencyMs' ? 'median response time' : quantityOf(metric).label;
        return { label, metric, weight: searched.terms[metric], value };
      })
    : traceTerms(scored, aims);
  return [...weighed, { label: 'caps and floor', value: weighed.reduce((rest, { value }) => rest - value, utility) }];
}

/** A term as it stands in several conditions, which may weigh it differently or lack it. */
export interface SharedTerm extends Pick<UtilityTerm, 'label' | 'metric'> {
  weights: number[];
  /** Undefined on a condition that lacks it. */
  in(each: { terms: UtilityTerm[] }): UtilityTerm | undefined;
}

/** Each term that any of them has, with the caps and the floor last. */
export function termsAmong(cases: { terms: UtilityTerm[] }[]): SharedTerm[] {
  const all = cases.flatMap(({ terms }) => terms);
  const shared = [...new Set(all.map(({ label }) => label))].map((label): SharedTerm => {
    const own = all.filter((term) => term.label === label);
    const weights = [...new Set(own.flatMap(({ weight }) => weight ?? []))].sort((a, b) => a - b);
    return { label, metric: own[0]!.metric, weights, in: ({ terms }) => terms.find((term) => term.label === label) };
  });
  return shared.sort((a, b) => Number(!a.metric) - Number(!b.metric));
}
