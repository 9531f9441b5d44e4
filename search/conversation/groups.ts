import type { Condition } from '../../campaign/measurement.ts';
import { anonymousLabel, exactPercent } from '../../campaign/setup.ts';
import { ascending } from '../../statistics/vectors.ts';
import type { Campaign } from '../../store/campaigns.ts';
import type { Sample } from './sample.ts';

export interface Group {
  label: string;
  has(condition: Condition): boolean;
}

/** A queue's bytes differ with the domain and the RTT, so it is known by its place among the campaign's multiples. */
function queueMultiple({ config, conditions }: Campaign, { domain, rttMs, queueBytes }: Condition): number {
  const alike = conditions.filter((each) => each.domain === domain && each.rttMs === rttMs);
  return ascending(config.network.queues)[ascending(alike.map((each) => each.queueBytes)).indexOf(queueBytes)]!;
}

/** The sample split in each way in which its conditions differ. */
export function groupsOf(campaign: Campaign, { conditions }: Sample): Group[] {
  // Scenarios are not alike but for their paths, so only their domains group them.
  const onTraces = conditions.filter(({ searched }) => !searched);
  const of = onTraces.length < conditions.length ? 'traces with ' : '';
  const labellers: [Condition[], (condition: Condition) => string][] = [
    [conditions, ({ domain }) => domain],
    [onTraces, ({ rttMs }) => `${of}RTT ${rttMs} ms`],
    [onTraces, (condition) => `${of}queue ${queueMultiple(campaign, condition)} BDP`],
    [onTraces, ({ randomLoss = 0 }) => `${of}random loss ${exactPercent(randomLoss)}`],
  ];
  return labellers.flatMap(([grouped, labelOf]) => {
    const labels = new Map(grouped.map((condition) => [condition, labelOf(condition)]));
    const different = [...new Set(labels.values())];
    if (different.length < 2) return [];
    return different.map((label) => ({ label, has: (condition: Condition) => labels.get(condition) === label }));
  });
}

/** A condition by its number in the sample. Its trace's name is kept back. */
export function describeCondition({ conditions }: Sample, condition: Condition): string {
  return `condition ${conditions.indexOf(condition) + 1} (${anonymousLabel(condition)})`;
}

/** Which numbers each group has, so that a proposer can ask to see one over time. */
export function describeNumbers(campaign: Campaign, sample: Sample): string {
  const lines = groupsOf(campaign, sample).map(({ label, has }) => {
    const numbers = sample.conditions.flatMap((condition, index) => (has(condition) ? index + 1 : []));
    return `- ${label}: ${numbers.join(' ')}`;
  });
  return lines.length > 0 ? ["The conditions' numbers:", ...lines].join('\n') : '';
}
