import { controllerOf, type Flow } from '../../scenarios/scenario.ts';
import type { Failure, MetricComparison } from './comparison.ts';
import { judgedMetrics } from './margins.ts';

export const failureSentence = ({ kind, reason }: Failure): string =>
  `It fails (${kind}): ${reason.replace(/\s+/g, ' ')}.`;

export function sentenceOn(flows: Flow[], figure: MetricComparison, baselineName: string): string {
  const { metric, flow, baseline, candidate, low, high, runs } = figure;
  const { label, unit } = judgedMetrics[metric];
  const number = (value: number, signDisplay?: 'always'): string =>
    (unit === 'share' ? 100 * value : value).toLocaleString('en-US', { maximumSignificantDigits: 3, signDisplay });
  const suffix = unit === 'share' ? '%' : unit && ` ${unit}`;
  const own = flow === null || flows.length === 1 ? undefined : flows[flow];
  const whose = own ? ` of flow ${flow! + 1} (${own.workload === 'constant' ? 'constant' : controllerOf(own)})` : '';
  return (
    `The ${label}${whose} is ${number(candidate)}${suffix}, and ${number(baseline)}${suffix} with ${baselineName} ` +
    `(${number(low, 'always')} to ${number(high, 'always')}, on ${runs} seeds).`
  );
}
