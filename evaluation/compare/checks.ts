import { controllerOf, durationMs, type Scenario } from '../../scenarios/scenario.ts';
import type { ScenarioFigures } from '../scenario-figures.ts';
import { sum } from '../../statistics/sum.ts';
import { type JudgedMetric, marginAt, type Margins } from './margins.ts';

// Which figures of a scenario are judged, and against what. docs/comparing.md gives the reasons.

export type Reading = (run: ScenarioFigures) => number;
/** A reading's mean over one side's runs. */
export type MeanOf = (reading: Reading) => number;
export interface Sides {
  baseline: MeanOf;
  candidate: MeanOf;
}

export interface Check {
  metric: JudgedMetric;
  flow: number | null;
  read: Reading;
  margin(margins: Margins, sides: Sides): number;
  /** Whether a change for the better is worth the name. By default it is. */
  mayImprove?(sides: Sides): boolean;
}

function plain(metric: JudgedMetric, flow: number | null, read: Reading): Check {
  return { metric, flow, read, margin: (margins, { baseline }) => marginAt(margins[metric], baseline(read)) };
}

function throughputOf(flows: number[]): Reading {
  return (run) => sum(flows.map((flow) => run.flows[flow]!.throughputKbps ?? 0));
}

/** A download may give up to flows of requests what they gain, for as long as it keeps an equal part. */
function loneDownload(flow: number, requests: number[]): Check {
  const [read, others] = [throughputOf([flow]), throughputOf(requests)];
  return {
    ...plain('throughputKbps', flow, read),
    margin({ throughputKbps }, { baseline, candidate }) {
      const surplus = baseline(read) - (baseline(read) + baseline(others)) / (requests.length + 1);
      const givenUp = Math.max(0, Math.min(candidate(others) - baseline(others), surplus));
      return givenUp + marginAt(throughputKbps, baseline(read));
    },
  };
}

/**
 * A download is owed what the worst-off one gets with the baseline, or half of an equal share if that is more, and never
 * more than it had. So a move towards equal shares passes, and one that overshoots into starvation does not.
 */
function shareAmong(flow: number, downloads: number[]): Check {
  const shareOf =
    (one: number): Reading =>
    ({ flows }) =>
      (flows[one]!.share ?? 0) / (sum(downloads.map((each) => flows[each]!.share ?? 0)) || 1);
  const [read, equal] = [shareOf(flow), 1 / downloads.length];
  return {
    metric: 'share',
    flow,
    read,
    margin({ share }, { baseline }) {
      const worstOff = Math.min(...downloads.map((each) => baseline(shareOf(each))));
      const owed = Math.min(baseline(read), Math.max(worstOff, equal / 2));
      return baseline(read) - owed + marginAt(share, owed);
    },
    mayImprove: ({ baseline, candidate }) => Math.abs(candidate(read) - equal) < Math.abs(baseline(read) - equal),
  };
}

function requestChecks(scenario: Scenario, flow: number): Check[] {
  // A flow that finished no response waited for all of its time.
  const wholeMs = durationMs(scenario, scenario.flows[flow]!);
  const read = throughputOf([flow]);
  return [
    ...(['latencyMs', 'latencyP90Ms'] as const).map((metric) =>
      plain(metric, flow, ({ flows }) => flows[flow]![metric] ?? wholeMs),
    ),
    {
      ...plain('throughputKbps', flow, read),
      // Here it is the mean latency turned over, so it must not undercut the margin of that.
      margin: ({ throughputKbps, latencyMs }, { baseline }) =>
        Math.max(marginAt(throughputKbps, baseline(read)), latencyMs.relative * baseline(read)),
    },
  ];
}

function queueDelay({ rttMs }: Scenario): Check {
  const read: Reading = ({ link }) => link.queueDelayP95Ms ?? 0;
  return {
    ...plain('queueDelayP95Ms', null, read),
    // The wait alone may be next to nothing. What a user feels is the round trip under load.
    margin: ({ queueDelayP95Ms }, { baseline }) => marginAt(queueDelayP95Ms, rttMs + baseline(read)),
  };
}

/** The longest that any flow with a controller waited for a byte. */
export function longestStall(scenario: Scenario): Reading {
  return ({ flows }) =>
    Math.max(
      ...scenario.flows.map((flow, index) => {
        const { throughputKbps, longestStallMs } = flows[index]!;
        if (flow.workload === 'constant') return 0;
        return throughputKbps ? (longestStallMs ?? 0) : durationMs(scenario, flow);
      }),
    );
}

export function checksOf(scenario: Scenario): Check[] {
  const { flows } = scenario;
  const withWorkload = (workload: string): number[] =>
    [...flows.keys()].filter((flow) => flows[flow]!.workload === workload);
  const [downloads, requests] = [withWorkload('bulk'), withWorkload('requests')];
  const isShared = downloads.length > 1;
  const areAllOwn = downloads.every((flow) => controllerOf(flows[flow]!) === 'candidate');
  const kinds = new Set(
    downloads.map((flow) => [flows[flow]!.startS ?? 0, flows[flow]!.rttMs ?? scenario.rttMs].join()),
  );
  return [
    ...(isShared
      ? [plain('throughputKbps', null, throughputOf([...downloads, ...requests]))]
      : downloads.map((flow) => loneDownload(flow, requests))),
    // Like flows have equal shares in the mean, however unfair each run is.
    ...(isShared && (!areAllOwn || kinds.size > 1) ? downloads.map((flow) => shareAmong(flow, downloads)) : []),
    ...(isShared && areAllOwn ? [plain('fairness', null, ({ link }) => link.fairness ?? 0)] : []),
    ...requests.flatMap((flow) => requestChecks(scenario, flow)),
    ...withWorkload('constant').map((flow) => plain('throughputKbps', flow, throughputOf([flow]))),
    // Another controller's download fills the queue once it is given room, which is no fault of the candidate.
    ...(areAllOwn ? [queueDelay(scenario)] : []),
    plain('lossRate', null, ({ link }) => link.lossRate ?? 0),
    plain('longestStallMs', null, longestStall(scenario)),
  ];
}
