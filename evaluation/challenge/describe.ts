import { controllerOf } from '../../scenarios/scenario.ts';
import type { MetricComparison } from '../compare/comparison.ts';
import { judgedMetrics } from '../compare/margins.ts';
import type { Counterexample } from './counterexample.ts';

function sentenceOn({ scenario: { flows } }: Counterexample, figure: MetricComparison, baselineName: string): string {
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

/** A sentence for each thing that fails the candidate there. */
export function describeCounterexample(found: Counterexample, baselineName: string): string[] {
  const { failure, regressions, shrunk } = found;
  return [
    ...(failure ? [`It fails (${failure.kind}): ${failure.reason.replace(/\s+/g, ' ')}.`] : []),
    ...regressions.map((figure) => sentenceOn(found, figure, baselineName)),
    ...(shrunk ? [] : ['A simpler scenario may show the same.']),
  ];
}
