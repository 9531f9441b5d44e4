import { type Term, termsOf } from '../../campaign/aims.ts';
import type { MetricName } from '../../campaign/metrics.ts';
import { metricOf, readingIn } from '../../campaign/outcome.ts';
import { type ReadingName, readingOf, readingText } from '../../campaign/readings.ts';
import { brokenCaps, wrongSideOf } from '../../evaluation/objective.ts';
import { signed } from '../../statistics/signed.ts';
import { textTable } from '../describe-run.ts';
import { namedOn } from '../feedback/figures.ts';
import { changeOf } from '../scores.ts';
import type { Comparison, Row, Side } from './comparison.ts';
import { describeCondition, groupsOf } from './groups.ts';

const conditionsShown = { worst: 3, best: 2 };
const alwaysShown: MetricName[] = ['lossRate', 'queueDelayP95Ms', 'linkUse'];

function figure(name: MetricName, value: number | null): string {
  const { unit, decimals = 0 } = metricOf(name);
  if (value === null) return '-';
  return unit === 'share' ? `${(100 * value).toFixed(1)}%` : `${value.toFixed(decimals)} ${unit}`;
}

function intervalOf(comparison: Comparison): string {
  const { low, high } = comparison.gainInterval();
  return low === null || high === null ? '-' : `${signed(low)} to ${signed(high)}`;
}

function brokenRequirement({ campaign, sample, rows }: Comparison, { name, capKey, phrase, better }: Term): string[] {
  const aims = campaign.config.utility;
  const breaking = (side: Side): Row[] => rows.filter((row) => brokenCaps(row[side], aims).includes(capKey));
  const badness = ({ version }: Row): number => (better === 'higher' ? -1 : 1) * version[name]!;
  const [worst] = breaking('version').sort((a, b) => badness(b) - badness(a));
  if (!worst) return [];
  const countOf = (side: Side): number => new Set(breaking(side).map(({ condition }) => condition)).size;
  return [
    `- ${capKey}: ${phrase} is ${wrongSideOf(capKey)} ${figure(name, aims[capKey]!)} on ${countOf('version')} of ` +
      `${sample.conditions.length} conditions (the parent: ${countOf('parent')}). It reaches ` +
      `${figure(name, worst.version[name])} on ${describeCondition(sample, worst.condition)}.`,
  ];
}

export function describeGain(comparison: Comparison): string {
  const verdicts = { better: 'better', worse: 'worse', unclear: 'no clear difference' };
  const over = comparison.spansRecordings() ? 'traces' : 'runs, as there are few traces';
  return (
    `${signed(comparison.gain())}, 95% interval ${intervalOf(comparison)} ` +
    `(over ${over}): ${verdicts[comparison.gainInterval().verdict]}.`
  );
}

function headline(comparison: Comparison): string {
  const [own, parent] = [signed(comparison.objective('version')), signed(comparison.objective('parent'))];
  const scores = `Objective ${own}, where the parent has ${parent} and stock 0.`;
  const same = ({ version, parent }: Row): boolean =>
    (['throughputKbps', 'latencyMs', 'packets'] as const).every((name) => version[name] === parent[name]);
  if (comparison.rows.every(same)) return `${scores} It behaves exactly as the parent on every condition.`;
  return `${scores} Gain over the parent ${describeGain(comparison)}`;
}

function table(comparison: Comparison): string {
  const { campaign, sample } = comparison;
  const metrics = [...new Set([...alwaysShown, ...termsOf(campaign.config.utility).map(({ name }) => name)])];
  const named = sample.conditions.flatMap((condition) =>
    condition.searched ? namedOn(campaign.config, condition) : [],
  );
  const further = [...new Set(named)].filter((name) => ![...metrics, 'throughputKbps', 'latencyMs'].includes(name));
  function furtherCell(part: Comparison, side: Side, name: ReadingName): string {
    const [own, stock] = [side, 'stock' as const].map((each) => part.mean((row) => readingIn(row[each], name)) ?? NaN);
    return Number.isNaN(own) ? '-' : `${readingText(name, own!)} (${readingText(name, stock!)})`;
  }
  function line(label: string, part: Comparison, side: Side): string[] {
    const change = (name: MetricName): string => {
      const share = part.mean((row) => changeOf(row[side][name], row.stock[name]));
      return share === null ? '-' : `${signed(100 * share, 1)}%`;
    };
    const mean = (name: MetricName): number | null => part.mean((row) => row[side][name]);
    return [
      ...[label, signed(part.objective(side))],
      ...(side === 'version' ? [signed(part.gain()), intervalOf(part)] : ['-', '-']),
      ...[change('throughputKbps'), change('latencyMs'), ...metrics.map((name) => figure(name, mean(name)))],
      ...further.map((name) => furtherCell(part, side, name)),
    ];
  }
  const ranked = comparison.worstFirst();
  const { worst, best } = conditionsShown;
  const telling = ranked.filter((_, rank) => rank < worst || rank >= ranked.length - best);
  const tellingLines = telling.map(({ condition, own }) => line(describeCondition(sample, condition), own, 'version'));
  const allEqual = ranked[0]!.own.gain() === ranked.at(-1)!.own.gain();
  const heading = ['objective', 'gain over parent', 'its interval', 'throughput vs stock', 'latency vs stock'];
  return [
    textTable([
      [
        'on',
        ...heading,
        ...metrics.map((name) => metricOf(name).label),
        ...further.map((name) => `${readingOf(name).phrase} (stock's)`),
      ],
      line(`all ${sample.conditions.length} conditions`, comparison, 'version'),
      line('the parent on all', comparison, 'parent'),
      line('stock on all', comparison, 'stock'),
      ...groupsOf(campaign, sample).map(({ label, has }) => line(label, comparison.where(has), 'version')),
    ]),
    ...(allEqual ? [] : ['Its worst conditions against the parent, then its best:', textTable(tellingLines)]),
  ].join('\n');
}

/** How a version did, with its broken requirements first. */
export function describeComparison(comparison: Comparison): string {
  const broken = termsOf(comparison.campaign.config.utility).flatMap((term) => brokenRequirement(comparison, term));
  const warning = ['Broken requirements. A condition that breaks one scores at most 0.', ...broken].join('\n');
  return [...(broken.length > 0 ? [warning] : []), headline(comparison), table(comparison)].join('\n\n');
}
