import type { MetricName } from '../campaign/metrics.ts';
import { rounded } from '../campaign/rounded.ts';
import type { FinishedRun } from './run.ts';
import { goodputKbps as flowGoodputKbps } from './scenario-metrics.ts';
import { firstFlowShare, harmToSecond } from './share.ts';

type Runs = [FinishedRun, ...FinishedRun[]];
type Figure = (run: FinishedRun) => number;

const sum = (runs: Runs, figure: Figure): number => runs.reduce((all, run) => all + figure(run), 0);

function ratio(runs: Runs, part: Figure, whole: Figure): number | null {
  return sum(runs, whole) > 0 ? rounded(sum(runs, part) / sum(runs, whole), 7) : null;
}

const mean = (runs: Runs, figure: Figure): number | null => ratio(runs, figure, () => 1);

const goodputKbps: Figure = ({ flows: [flow] }) => (flow ? flowGoodputKbps(flow) : 0);

/** Measures each metric that campaign/metrics.ts declares, from an experiment's runs of the metric's role. */
export const measures: Record<MetricName, (runs: Runs) => number | null> = {
  throughputKbps: (runs) => mean(runs, goodputKbps),
  latencyMs: ([
    {
      flows: [flow],
    },
  ]) => (flow?.requests ? flow.medianLatencyUs / 1000 : null),
  lossRate: (runs) =>
    ratio(
      runs,
      ({ link }) => link.dropped,
      ({ link }) => link.arrived,
    ),
  linkUse: (runs) =>
    ratio(
      runs,
      ({ link }) => link.deliveredBytes,
      ({ link }) => link.capacityBytes,
    ),
  queueDelayP95Ms: (runs) => mean(runs, ({ link }) => link.queueDelayP95Ms),
  cubicHarm: ([{ flows }]) => harmToSecond(flows),
  firstFlowShare: ([{ flows }]) => firstFlowShare(flows),
  longThroughputKbps: ([run]) => goodputKbps(run),
  packets: (runs) => sum(runs, ({ packets }) => packets),
};
