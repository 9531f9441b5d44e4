import { type Aims, termsOf } from '../../campaign/aims.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { MetricName } from '../../campaign/metrics.ts';
import { type Metrics, readingIn } from '../../campaign/outcome.ts';
import { type ReadingName, readingOf, readingText } from '../../campaign/readings.ts';
import { limitCovers, limitsOf } from '../../campaign/requirements.ts';
import { rounded } from '../../campaign/rounded.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { percent } from '../../campaign/wording.ts';
import { meanOf } from '../../statistics/mean.ts';
import { signed } from '../../statistics/signed.ts';

/** These have words of their own below. Any other metric that the objective reads follows them. */
const described = ['lossRate', 'queueDelayP95Ms', 'cubicHarm'];

function shown(value: number | null, write: (value: number) => string): string {
  return value === null ? 'unknown' : write(value);
}

export const change = (value: number | null): string => shown(value, (share) => `${signed(100 * share, 1)}%`);
export const score = (value: number | null): string => shown(value, (utility) => signed(utility));

const meanIn = (outcomes: Metrics[], name: MetricName): number | null => meanOf(outcomes.map((each) => each[name]));

/** The means of what these outcomes did to the link and to others. */
export function linkFigures(outcomes: Metrics[], aims: Aims): string {
  const mean = (name: MetricName): number | null => meanIn(outcomes, name);
  const harm = mean('cubicHarm');
  const otherTerms = termsOf(aims).filter(({ name }) => !described.includes(name));
  return [
    `link use ${shown(mean('linkUse'), percent)}`,
    `loss ${shown(mean('lossRate'), percent)}`,
    `p95 queue delay ${shown(mean('queueDelayP95Ms'), (ms) => `${ms.toFixed(0)} ms`)}`,
    ...(harm === null ? [] : [`a Cubic flow beside it loses ${percent(harm)} of its fair share`]),
    ...otherTerms.map(({ name, phrase }) => `${phrase} ${shown(mean(name), (value) => value.toPrecision(3))}`),
  ].join(', ');
}

export function absoluteFigures(outcomes: Metrics[], aims: Aims): string {
  return [
    `throughput ${shown(meanIn(outcomes, 'throughputKbps'), (kbps) => `${rounded(kbps / 1000)} Mbps`)}`,
    `latency ${shown(meanIn(outcomes, 'latencyMs'), (ms) => `${ms.toFixed(1)} ms`)}`,
    linkFigures(outcomes, aims),
  ].join(', ');
}

/** The means of the metrics that a campaign's scenarios are scored or limited on, and of those always worth knowing. */
export function scenarioFigures(outcomes: Metrics[], wanted: ReadingName[], stock?: Metrics[]): string {
  const textOf = (of: Metrics[], name: ReadingName): string[] => {
    const mean = meanOf(of.map((each) => readingIn(each, name)));
    return mean === null ? [] : [readingText(name, mean)];
  };
  const names = new Set<ReadingName>([...wanted, 'throughputKbps', 'latencyP90Ms', 'queueDelayP95Ms', 'lossRate']);
  return [...names]
    .flatMap((name) =>
      textOf(outcomes, name).map(
        (text) => `${readingOf(name).phrase} ${text}${stock ? ` (stock: ${textOf(stock, name).join()})` : ''}`,
      ),
    )
    .join(', ');
}

/** The metrics that decide anything on a scenario. */
export function namedOn(config: CampaignConfig, { domain, searched }: Condition): ReadingName[] {
  const limited = limitsOf(config).flatMap((limit) => (limitCovers(limit, domain) ? limit.metric : []));
  return [...(Object.keys(searched?.terms ?? {}) as ReadingName[]), ...limited];
}
