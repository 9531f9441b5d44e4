import type { Condition } from '../../campaign/measurement.ts';
import type { Metrics } from '../../campaign/outcome.ts';
import { rounded } from '../../campaign/rounded.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { exactPercent } from '../../campaign/setup.ts';
import { brokenCaps } from '../../evaluation/objective.ts';
import { ascending } from '../../statistics/vectors.ts';
import type { Evidence } from '../evidence.ts';
import { counted } from '../figures.ts';
import { clipped } from '../wording.ts';
import { type UtilityTerm, utilityTerms } from './terms.ts';

export const dimensions = ['domain', 'RTT', 'queue', 'random loss'] as const;
export type Dimension = (typeof dimensions)[number];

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
  /** They add up to the utility. */
  terms: UtilityTerm[];
  brokenCaps: string[];
}

/** A condition holds its queue in bytes, which differ by domain and RTT. The campaign asked for a multiple of the BDP. */
function queueLabels({ network }: CampaignConfig, conditions: Condition[]): (condition: Condition) => string {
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

const queueBdpOf = ({ queueBytes, rttMs, searched }: Condition): number =>
  rounded(queueBytes / (125 * searched!.meanMbps * rttMs), 2);

/** Each held-out neighbour has a path of its own, so it is grouped under the nearest value that its domain lists. */
function nearestListed(condition: Condition, searchedOn: Condition[], valueOf: (each: Condition) => number): number {
  const own = valueOf(condition);
  const distance = (value: number): number => Math.abs(Math.log(value / own));
  const values = searchedOn.filter(({ domain, searched }) => searched && domain === condition.domain).map(valueOf);
  return [...new Set(values)].sort((a, b) => distance(a) - distance(b))[0] ?? own;
}

/** The conditions that count in the verdict, the worst first. */
export function casesOf({ best, baseline: { campaign, conditions, stockFigures } }: Evidence): Case[] {
  const aims = campaign.config.utility;
  const queueOf = queueLabels(
    campaign.config,
    conditions.filter(({ searched }) => !searched),
  );
  const cases = conditions.flatMap((condition, index): Case[] => {
    const [own, stock, utility] = [best.measured[index], stockFigures[index], best.utilities[index]];
    if (!own || !stock || typeof utility !== 'number') return [];
    const { domain, trace, rttMs, randomLoss, searched } = condition;
    const loss = randomLoss ? `${exactPercent(randomLoss)} random loss` : 'no random loss';
    const place = {
      domain,
      RTT: `RTT ${searched ? nearestListed(condition, campaign.conditions, (each) => each.rttMs) : rttMs} ms`,
      queue: searched ? `queue ${nearestListed(condition, campaign.conditions, queueBdpOf)} BDP` : queueOf(condition),
      'random loss': loss,
    };
    const path = searched
      ? [`${rounded(searched.meanMbps)} Mbps`, `RTT ${rttMs} ms`, `queue ${queueBdpOf(condition)} BDP`]
      : [place.RTT, place.queue];
    const label = `${clipped(domain, 30)}/${clipped(trace, 40)} (${[...path, ...(randomLoss ? [loss] : [])].join(', ')})`;
    const scored = { condition, own, stock, utility };
    return [{ ...scored, index, label, place, terms: utilityTerms(scored, aims), brokenCaps: brokenCaps(own, aims) }];
  });
  return cases.sort((a, b) => a.utility - b.utility);
}
