import { termsOf } from '../../campaign/aims.ts';
import { domainsOf } from '../../campaign/domains.ts';
import type { Outcome } from '../../campaign/outcome.ts';
import { pathLabel } from '../../campaign/setup.ts';
import { meanOf } from '../../statistics/mean.ts';
import { ranking } from '../../statistics/vectors.ts';
import { changeOf, utilitiesOf, type Baseline } from '../scores.ts';

const worstShown = 3;
/** These have words of their own below. Any other metric that the objective reads follows them. */
const described = ['lossRate', 'queueDelayP95Ms', 'cubicHarm'];

function shown(value: number | null, write: (value: number) => string): string {
  return value === null ? 'unknown' : write(value);
}

const signed = (value: number, digits: number): string => `${value < 0 ? '' : '+'}${value.toFixed(digits)}`;
const change = (value: number | null): string => shown(value, (share) => `${signed(100 * share, 1)}%`);
const percent = (value: number | null): string => shown(value, (share) => `${(100 * share).toFixed(1)}%`);
export const score = (value: number | null): string => shown(value, (utility) => signed(utility, 3));

/** How a controller did, by domain and on its worst conditions. Traces are described, and their names kept back. */
export function describeBehaviour(baseline: Baseline, measured: Outcome[]): string {
  const { conditions, stockFigures } = baseline;
  const utilities = utilitiesOf(baseline, measured);
  const otherTerms = termsOf(baseline.campaign.config.utility).filter(({ name }) => !described.includes(name));
  const figuresOn = (indexes: number[]): string => {
    const mean = (figure: (index: number) => number | null | undefined): number | null => meanOf(indexes.map(figure));
    const against = (figure: 'throughputKbps' | 'latencyMs'): string =>
      change(mean((index) => changeOf(measured[index]?.[figure], stockFigures[index]?.[figure])));
    const delayMs = mean((index) => measured[index]?.queueDelayP95Ms);
    const harm = mean((index) => measured[index]?.cubicHarm);
    return [
      `score ${score(mean((index) => utilities[index]))}`,
      `throughput ${against('throughputKbps')}`,
      `latency ${against('latencyMs')}`,
      `link use ${percent(mean((index) => measured[index]?.linkUse))}`,
      `loss ${percent(mean((index) => measured[index]?.lossRate))}`,
      `p95 queue delay ${shown(delayMs, (ms) => `${ms.toFixed(0)} ms`)}`,
      ...(harm === null ? [] : [`a Cubic flow beside it loses ${percent(harm)} of its fair share`]),
      ...otherTerms.map(
        ({ name, phrase }) =>
          `${phrase} ${shown(
            mean((index) => measured[index]?.[name]),
            (value) => value.toPrecision(3),
          )}`,
      ),
    ].join(', ');
  };
  const byDomain = domainsOf(conditions).map((domain) => {
    const own = [...conditions.keys()].filter((index) => conditions[index]?.domain === domain);
    return `- ${domain}: ${figuresOn(own)}`;
  });
  const worst = ranking(utilities.map((utility) => (utility === null ? null : -utility)))
    .slice(0, worstShown)
    .map((index) => {
      const condition = conditions[index]!;
      const mbps = ((measured[index]?.throughputKbps ?? 0) / 1000).toFixed(1);
      return `- ${condition.domain}, ${pathLabel(condition)}: ${mbps} Mbps, ${figuresOn([index])}`;
    });
  return ['By kind of network:', ...byDomain, '', 'Where it did worst:', ...worst].join('\n');
}
