import { domainsOf, weightsOf } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { readingOf } from '../../campaign/readings.ts';
import { rounded } from '../../campaign/rounded.ts';
import { exactPercent, pathLabel } from '../../campaign/setup.ts';
import { nounFor, percent } from '../../campaign/wording.ts';
import { weightedTerms } from '../../evaluation/scenario-score.ts';
import { meanOf } from '../../statistics/mean.ts';
import { sumAt } from '../../statistics/vectors.ts';
import { absoluteFigures, namedOn, scenarioFigures } from './figures.ts';
import { describeElements, describeFlows } from './scenario-text.ts';
import { type Searched, stepMs } from './searched.ts';

/** With more, stock's figures are given for each kind of network alone. */
const mostPaths = 24;
/** A steady link's steps differ a little, as they hold whole packets. */
const steadyWithin = 1.25;

const roughly = (value: number): number => rounded(value, 2);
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
    return roughly(quantile(ofMeans, 0.5));
  }
  const outages = meanOf(traces.flat().map((rate) => Number(rate === 0)));
  return [
    `It has ${traces.length} ${nounFor(traces.length, 'trace')} with a mean rate of ${span(meansMbps.map(roughly))} Mbps.`,
    `In steps of ${stepMs} ms, a typical one stays within ${typical(0.1)} to ${typical(0.9)} times its mean for 80% of the time.`,
    ...(outages ? [`${percent(outages)} of all steps carry nothing.`] : []),
  ].join(' ');
}

function spanOfPaths(conditions: Condition[]): string {
  const all = (key: 'rttMs' | 'queueBytes' | 'randomLoss'): number[] => conditions.map((each) => each[key] ?? 0);
  const mostLoss = quantile(all('randomLoss'), 1);
  const loss = mostLoss > 0 ? `, up to ${exactPercent(mostLoss)} random loss` : '';
  return `RTT ${span(all('rttMs'))} ms, queues of ${span(all('queueBytes'))} bytes${loss}`;
}

/** Scenarios that differ only in their rate, RTT and queue share a line. */
function describeTemplates({ campaign, conditions, stockFigures }: Searched, indexes: number[]): string[] {
  const templateOf = (index: number): string => {
    const { name, scenario, terms } = conditions[index]!.searched!;
    const weights = weightedTerms(terms).map(([metric, weight]) => `${weight} for ${readingOf(metric).phrase}`);
    const elements = [describeElements(scenario.down), scenario.up && 'an up link of its own'].filter(Boolean);
    return `${name}: ${[describeFlows(scenario), ...elements].join(', ')}. Weights: ${weights.join(', ') || 'none'}.`;
  };
  const templates = indexes.map(templateOf);
  return [...new Set(templates)].slice(0, mostPaths).map((template) => {
    const own = indexes.filter((_, at) => templates[at] === template);
    const these = own.map((index) => conditions[index]!);
    const rates = span(these.map(({ searched }) => roughly(searched!.meanMbps)));
    const stock = scenarioFigures(
      own.flatMap((index) => stockFigures[index] ?? []),
      namedOn(campaign.config, these[0]!),
    );
    return `- ${template} ${own.length} ${nounFor(own.length, 'path')}: a mean rate of ${rates} Mbps, ${spanOfPaths(these)}. Stock's means: ${stock}.`;
  });
}

/** The brief's section on the networks. It names no trace. */
export function describeNetworks(searched: Searched): string {
  const { campaign, conditions, stockFigures, ratesMbps } = searched;
  const { utility } = campaign.config;
  const weights = weightsOf(utility.domains, conditions);
  const byPath =
    new Set(conditions.flatMap((each) => (each.searched ? [] : `${each.domain} ${pathLabel(each)}`))).size <= mostPaths;
  const domains = domainsOf(conditions).map((domain) => {
    const indexes = [...conditions.keys()].filter((index) => conditions[index]!.domain === domain);
    const own = indexes.map((index) => conditions[index]!);
    const traces = [...new Set(own.map(({ scheduleHash }) => ratesMbps.get(scheduleHash)!))];
    const share = `The kind "${domain}" makes ${percent(sumAt(weights, indexes))} of the result.`;
    if (own[0]!.searched) {
      const varies = traces.some((rates) => quantile(rates, 0.9) > steadyWithin * quantile(rates, 0.1));
      return [varies ? `${share} ${describeTraces(traces)}` : share, ...describeTemplates(searched, indexes)].join(
        '\n',
      );
    }
    const paths = byPath ? own.map(pathLabel) : own.map(() => '');
    const stockLines = [...new Set(paths)].map((path) => {
      const figures = indexes.flatMap((index, at) => (paths[at] === path ? (stockFigures[index] ?? []) : []));
      return `- ${path || spanOfPaths(own)}: ${absoluteFigures(figures, utility)}`;
    });
    return [`${share} ${describeTraces(traces)} Stock gets:`, ...stockLines].join('\n');
  });
  const paths =
    'Each path has one bottleneck with a drop-tail queue. Both directions follow the same trace.' +
    (conditions.some((each) => each.searched) ? ' A scenario may say otherwise.' : '');
  return ['# The networks', paths, ...domains].join('\n\n');
}
