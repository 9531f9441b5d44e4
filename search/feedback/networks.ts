import { domainsOf, weightsOf } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { lossPercent, pathLabel } from '../../campaign/setup.ts';
import { counted } from '../../proposers/brief/goal.ts';
import { meanOf } from '../../statistics/mean.ts';
import { sumAt } from '../../statistics/vectors.ts';
import { absoluteFigures, percent } from './figures.ts';
import { type Searched, stepMs } from './searched.ts';

/** With more, stock's figures are given for each kind of network alone. */
const mostPaths = 24;

const rounded = (value: number): number => Number(value.toPrecision(2));
const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))]!;

function span(values: number[]): string {
  const [low, high] = [quantile(values, 0), quantile(values, 1)];
  return low === high ? String(low) : `${low} to ${high}`;
}

function describeTraces(traces: number[][]): string {
  const meansMbps = traces.map((rates) => meanOf(rates)!);
  function typical(share: number): number {
    const ofMeans = traces.map((rates, index) => quantile(rates, share) / (meansMbps[index] || 1));
    return rounded(quantile(ofMeans, 0.5));
  }
  const outages = meanOf(traces.flat().map((rate) => Number(rate === 0)));
  return [
    `It has ${counted(traces.length, 'trace')} with a mean rate of ${span(meansMbps.map(rounded))} Mbps.`,
    `In steps of ${stepMs} ms, a typical one stays within ${typical(0.1)} to ${typical(0.9)} times its mean for 80% of the time.`,
    ...(outages ? [`${percent(outages)} of all steps carry nothing.`] : []),
  ].join(' ');
}

function spanOfPaths(conditions: Condition[]): string {
  const all = (key: 'rttMs' | 'queueBytes' | 'randomLoss'): number[] => conditions.map((each) => each[key] ?? 0);
  const mostLoss = quantile(all('randomLoss'), 1);
  const loss = mostLoss > 0 ? `, up to ${lossPercent(mostLoss)} random loss` : '';
  return `RTT ${span(all('rttMs'))} ms, queues of ${span(all('queueBytes'))} bytes${loss}`;
}

/** The brief's section on the networks. It names no trace. */
export function describeNetworks({ campaign, conditions, stockFigures, ratesMbps }: Searched): string {
  const { utility } = campaign.config;
  const weights = weightsOf(utility.domains, conditions);
  const byPath = new Set(conditions.map((each) => `${each.domain} ${pathLabel(each)}`)).size <= mostPaths;
  const domains = domainsOf(conditions).map((domain) => {
    const indexes = [...conditions.keys()].filter((index) => conditions[index]!.domain === domain);
    const own = indexes.map((index) => conditions[index]!);
    const paths = byPath ? own.map(pathLabel) : own.map(() => '');
    const stockLines = [...new Set(paths)].map((path) => {
      const figures = indexes.flatMap((index, at) => (paths[at] === path ? (stockFigures[index] ?? []) : []));
      return `- ${path || spanOfPaths(own)}: ${absoluteFigures(figures, utility)}`;
    });
    const traces = [...new Set(own.map(({ scheduleHash }) => ratesMbps.get(scheduleHash)!))];
    const share = `The kind "${domain}" makes ${percent(sumAt(weights, indexes))} of the result.`;
    return [`${share} ${describeTraces(traces)} Stock gets:`, ...stockLines].join('\n');
  });
  const paths = 'Each path has one bottleneck with a drop-tail queue. Both directions follow the same trace.';
  return ['# The networks', paths, ...domains].join('\n\n');
}
