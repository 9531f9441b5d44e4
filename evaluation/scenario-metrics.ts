import { metrics, type Quantity } from '../campaign/metrics.ts';
import type { Flow, Scenario } from '../scenarios/scenario.ts';
import type { FinishedRun, FlowResult } from './run.ts';
import { equalFlows, fairnessOf, shareOf } from './share.ts';

// Every figure of a scenario's run. One entry here puts it in the rows and tables of `eval --scenarios`.
// Its function gives null where a run has no such figure. docs/scenarios.md explains each.

export interface LinkMetric extends Quantity {
  /** The scenarios that have it; by default all. */
  appliesTo?(scenario: Scenario): boolean;
  of(run: FinishedRun, scenario: Scenario): number | null;
}

export interface FlowMetric extends Quantity {
  /** The flows that have it; by default all. */
  appliesTo?(flow: Flow, scenario: Scenario): boolean;
  of(flow: FlowResult, run: FinishedRun, scenario: Scenario): number | null;
}

const ratio = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
const makesRequests = ({ workload }: Flow): boolean => workload === 'requests';
const inMs = (us: number | undefined): number | null => (us === undefined ? null : us / 1000);
const responseTime = (label: string, us: (flow: FlowResult) => number | undefined): FlowMetric => ({
  ...metrics.latencyMs,
  label,
  appliesTo: makesRequests,
  of: (flow) => (flow.requests ? inMs(us(flow)) : null),
});

export function goodputKbps({ receivedBytes, elapsedUs }: FlowResult): number {
  return receivedBytes ? (receivedBytes * 8000) / elapsedUs : 0;
}

/** Of the down link, over all flows. */
export const linkMetrics = {
  lossRate: { ...metrics.lossRate, of: ({ link }) => ratio(link.dropped, link.arrived) },
  linkUse: {
    ...metrics.linkUse,
    of: ({ link }) => ratio(link.deliveredBytes, Math.max(link.capacityBytes, link.scenarioCapacityBytes ?? 0)),
  },
  queueDelayP95Ms: { ...metrics.queueDelayP95Ms, of: ({ link }) => link.queueDelayP95Ms },
  markRate: {
    label: 'marked',
    unit: 'share',
    better: 'lower',
    appliesTo: ({ down }) => down.ecn === true,
    of: ({ link }) => (link.marked === undefined ? null : ratio(link.marked, link.arrived)),
  },
  chanceLossRate: {
    label: 'lost by chance',
    unit: 'share',
    better: 'neither',
    appliesTo: ({ down }) => Boolean(down.randomLoss || down.burstLoss),
    of: ({ link }) => (link.lost === undefined ? null : ratio(link.lost, link.lost + link.arrived)),
  },
  largestBurstPackets: {
    label: 'largest burst',
    unit: 'packets',
    better: 'lower',
    of: ({ link }) => link.largestBurstPackets ?? null,
  },
  fairness: {
    label: 'fairness',
    unit: 'share',
    better: 'higher',
    appliesTo: (scenario) => equalFlows(scenario).length > 1,
    of: ({ flows }, scenario) => fairnessOf(flows, scenario),
  },
} satisfies Record<string, LinkMetric>;

export const flowMetrics = {
  throughputKbps: { ...metrics.throughputKbps, of: goodputKbps },
  latencyMs: responseTime(metrics.latencyMs.label, (flow) => flow.medianLatencyUs),
  latencyP90Ms: responseTime('p90', (flow) => flow.p90LatencyUs),
  latencyP99Ms: responseTime('p99', (flow) => flow.p99LatencyUs),
  responses: { label: 'responses', unit: '', better: 'higher', appliesTo: makesRequests, of: (flow) => flow.requests },
  resentBytes: {
    label: 'resent',
    unit: 'bytes',
    better: 'lower',
    appliesTo: ({ workload }) => workload !== 'constant',
    of: (flow) => flow.resentBytes ?? null,
  },
  longestStallMs: { label: 'longest stall', unit: 'ms', better: 'lower', of: (flow) => inMs(flow.longestStallUs) },
  share: {
    label: 'share',
    unit: 'share',
    better: 'neither',
    appliesTo: (_, { flows }) => flows.length > 1,
    of: (flow, { flows }, scenario) => shareOf(flow, flows, scenario),
  },
} satisfies Record<string, FlowMetric>;
