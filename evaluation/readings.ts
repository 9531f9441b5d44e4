import { type ReadingName, readingNames, type Readings } from '../campaign/readings.ts';
import { rounded } from '../campaign/rounded.ts';
import { durationMs, type Flow, runsCandidate, type Scenario } from '../scenarios/scenario.ts';
import { meanOf } from '../statistics/mean.ts';
import { figuresOf, type FlowFigures, type LinkFigures, type ScenarioFigures } from './scenario-figures.ts';

/** Undefined where the metric does not apply to the scenario, and null where this run has no such figure. */
type Reader = (scenario: Scenario, figures: ScenarioFigures) => number | null | undefined;

const isDownload = ({ workload }: Flow): boolean => workload === 'bulk';
const ofLink =
  (name: keyof LinkFigures): Reader =>
  (_, { link }) =>
    link[name];

/** `missing` stands for a figure that a flow lacks as it delivered nothing. */
function ofFlows(
  name: keyof FlowFigures,
  chosen: (own: Flow[]) => Flow[] = (own) => own,
  missing: (scenario: Scenario, flow: Flow) => number = () => 0,
): Reader {
  return (scenario, figures) => {
    const values = chosen(scenario.flows.filter(runsCandidate)).flatMap((flow) => {
      const value = figures.flows[scenario.flows.indexOf(flow)]![name];
      return value === undefined ? [] : (value ?? missing(scenario, flow));
    });
    return meanOf(values) ?? undefined;
  };
}

const downloadsOrAll = (own: Flow[]): Flow[] => (own.some(isDownload) ? own.filter(isDownload) : own);
const waiting = (name: keyof FlowFigures): Reader => ofFlows(name, undefined, durationMs);

/** The part of an equal share among the downloads that Cubic's went without. */
const cubicHarm: Reader = ({ flows }, figures) => {
  const shareOf = (chosen: (flow: Flow) => boolean): number | null =>
    meanOf(flows.map((flow, index) => (isDownload(flow) && chosen(flow) ? (figures.flows[index]!.share ?? 0) : null)));
  const [cubic, equal] = [shareOf((flow) => flow.controller === 'cubic'), shareOf(() => true)];
  if (cubic === null || shareOf(runsCandidate) === null) return undefined;
  return equal ? Math.max(0, 1 - cubic / equal) : null;
};

const readers: Record<ReadingName, Reader> = {
  throughputKbps: ofFlows('throughputKbps', downloadsOrAll),
  latencyMs: waiting('latencyMs'),
  latencyP90Ms: waiting('latencyP90Ms'),
  latencyP99Ms: waiting('latencyP99Ms'),
  responses: ofFlows('responses'),
  resentBytes: ofFlows('resentBytes'),
  longestStallMs: waiting('longestStallMs'),
  share: ofFlows('share', downloadsOrAll),
  cubicHarm,
  fairness: ofLink('fairness'),
  lossRate: ofLink('lossRate'),
  linkUse: ofLink('linkUse'),
  queueDelayP95Ms: ofLink('queueDelayP95Ms'),
  markRate: ofLink('markRate'),
  largestBurstPackets: ofLink('largestBurstPackets'),
};

export function readingsThatApply(scenario: Scenario): ReadingName[] {
  const figures = figuresOf(scenario);
  return readingNames.filter((name) => readers[name](scenario, figures) !== undefined);
}

/** Each metric's mean over those of the records that have it. */
export function meanReadings(records: Partial<Record<ReadingName, number | null>>[]): Readings {
  const means = readingNames.map((name) => [name, meanOf(records.map((record) => record[name]))] as const);
  return Object.fromEntries(means.flatMap(([name, mean]) => (mean === null ? [] : [[name, rounded(mean, 7)]])));
}

export function readingsOf(scenario: Scenario, runs: ScenarioFigures[]): Readings {
  return meanReadings(
    runs.map((run) => Object.fromEntries(readingNames.map((name) => [name, readers[name](scenario, run)]))),
  );
}
