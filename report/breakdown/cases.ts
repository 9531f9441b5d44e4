import { termsOf } from '../../campaign/aims.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { MetricName } from '../../campaign/metrics.ts';
import { type Metrics, metricOf } from '../../campaign/outcome.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { lossPercent } from '../../campaign/setup.ts';
import { brokenCaps, chargeFor } from '../../evaluation/objective.ts';
import { changeOf } from '../../search/scores.ts';
import type { Evidence } from '../evidence.ts';
import { counted } from '../figures.ts';
import { clipped } from '../wording.ts';

export const dimensions = ['domain', 'RTT', 'queue', 'random loss'] as const;
export type Dimension = (typeof dimensions)[number];

/** One of the summands of a utility. */
export interface UtilityTerm {
  label: string;
  /** Absent for what caps and the floor take or give. */
  metric?: MetricName;
  weight?: number;
  value: number;
}

/** The patch and stock on one condition. */
export interface Case {
  /** Among the baseline's conditions. */
  index: number;
  condition: Condition;
  label: string;
  place: Record<Dimension, string>;
  own: Metrics;
  stock: Metrics;
  utility: number;
  /** They add up to the utility, and are the same ones in every case. */
  terms: UtilityTerm[];
  brokenCaps: string[];
}

function utilityTerms(own: Metrics, stock: Metrics, utility: number, aims: CampaignConfig['utility']): UtilityTerm[] {
  const change = (metric: MetricName): number => changeOf(own[metric], stock[metric]) ?? 0;
  const { latencyWeight } = aims;
  const weighed = [
    { metric: 'throughputKbps' as const, weight: 1, value: change('throughputKbps') },
    { metric: 'latencyMs' as const, weight: latencyWeight, value: -latencyWeight * change('latencyMs') },
    ...termsOf(aims).map((term) => ({
      metric: term.name,
      weight: aims[term.weightKey] ?? 0,
      value: -chargeFor(term, own, stock, aims),
    })),
  ].filter(({ weight }) => weight > 0);
  return [
    ...weighed.map((term) => ({ label: metricOf(term.metric).label, ...term })),
    { label: 'caps and floor', value: weighed.reduce((rest, { value }) => rest - value, utility) },
  ];
}

/** A condition holds its queue in bytes, which differ by domain and RTT. The campaign asked for a multiple of the BDP. */
function queueLabels({ network }: CampaignConfig, conditions: Condition[]): (condition: Condition) => string {
  const ascending = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);
  const pathOf = ({ domain, trace, rttMs }: Condition): string => JSON.stringify([domain, trace, rttMs]);
  const sizes = new Map<string, number[]>();
  for (const each of conditions) sizes.set(pathOf(each), [...(sizes.get(pathOf(each)) ?? []), each.queueBytes]);
  const multiples = ascending(network.queues);
  return (condition) => {
    const own = ascending(sizes.get(pathOf(condition))!);
    return own.length === multiples.length
      ? `queue ${multiples[own.indexOf(condition.queueBytes)]} BDP`
      : `queue ${counted(condition.queueBytes)} B`;
  };
}

/** The conditions that count in the verdict, the worst first. */
export function casesOf({ best, baseline: { campaign, conditions, stockFigures } }: Evidence): Case[] {
  const aims = campaign.config.utility;
  const queueOf = queueLabels(campaign.config, conditions);
  const cases = conditions.flatMap((condition, index): Case[] => {
    const [own, stock, utility] = [best.measured[index], stockFigures[index], best.utilities[index]];
    if (!own || !stock || typeof utility !== 'number') return [];
    const { domain, trace, rttMs, randomLoss } = condition;
    const loss = randomLoss ? `${lossPercent(randomLoss)} random loss` : 'no random loss';
    const place = { domain, RTT: `RTT ${rttMs} ms`, queue: queueOf(condition), 'random loss': loss };
    const path = [place.RTT, place.queue, ...(randomLoss ? [loss] : [])];
    const label = `${clipped(domain, 30)}/${clipped(trace, 40)} (${path.join(', ')})`;
    const terms = utilityTerms(own, stock, utility, aims);
    return [{ index, condition, label, place, own, stock, utility, terms, brokenCaps: brokenCaps(own, aims) }];
  });
  return cases.sort((a, b) => a.utility - b.utility);
}
