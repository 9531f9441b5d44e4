/**
 * What a run is for. `sharing` and `long` are runs of the verification, `scenario` is a run of a scenario file,
 * `searched` is one of a campaign's own scenario, and the others make up the measurement on a trace.
 */
export type Role = 'download' | 'requests' | 'besideCubic' | 'sharing' | 'long' | 'scenario' | 'searched';

/** How a campaign's `utility` weighs a metric, and limits it. */
export interface Aim {
  weightKey: string;
  /** A candidate gains nothing on a condition where it is worse than this key's value. */
  capKey: string;
  /** The metric in a sentence. */
  phrase: string;
  /** What a change is divided by before it is weighed, and what that makes of it. By default nothing. */
  relativeTo?: {
    phrase: string;
    divisor: string;
    of(stock: Record<'latencyMs' | 'queueDelayP95Ms', number | null>): number;
  };
}

/** How a figure is shown, and which way is better. */
export interface Quantity {
  /** Heads its column. */
  label: string;
  /** A `share` is from 0 to 1, and shows as a percentage. */
  unit: string;
  /** Without these it shows as a whole number with commas. */
  decimals?: number;
  /** A metric with neither direction is left out of the tables that compare controllers. */
  better: 'higher' | 'lower' | 'neither';
}

export interface Metric extends Quantity {
  /** The runs that it is read from; by default all. It is null in an experiment that has no such run. */
  role?: Role;
  aim?: Aim;
}

/** Every figure of an outcome. evaluation/metrics.ts has the code that measures each. */
export const metrics = {
  /** The mean over the downloads. */
  throughputKbps: { label: 'throughput', unit: 'kbps', better: 'higher', role: 'download' },
  /** The median over the requests; null when none finished. */
  latencyMs: { label: 'latency', unit: 'ms', decimals: 1, better: 'lower', role: 'requests' },
  /** The share of the downloads' packets that the bottleneck dropped. */
  lossRate: {
    label: 'loss',
    unit: 'share',
    better: 'lower',
    role: 'download',
    aim: { weightKey: 'lossWeight', capKey: 'maxLossRate', phrase: 'the share of packets lost' },
  },
  /** The share of the link's capacity that the downloads' packets took. */
  linkUse: { label: 'link use', unit: 'share', better: 'higher', role: 'download' },
  queueDelayP95Ms: {
    label: 'p95 queue',
    unit: 'ms',
    decimals: 0,
    better: 'lower',
    role: 'download',
    aim: {
      weightKey: 'queueDelayWeight',
      capKey: 'maxQueueDelayMs',
      phrase: 'the p95 queue delay in ms',
      // Stock's wait alone may be next to nothing.
      relativeTo: {
        phrase: 'the p95 round trip under load',
        divisor: "stock's latency + stock's p95 queue delay",
        of: (stock) => (stock.latencyMs ?? 0) + (stock.queueDelayP95Ms ?? 0),
      },
    },
  },
  /** The part of its fair share that a Cubic flow beside it went without. */
  cubicHarm: {
    label: 'harm to Cubic',
    unit: 'share',
    better: 'lower',
    role: 'besideCubic',
    aim: { weightKey: 'cubicHarmWeight', capKey: 'maxCubicHarm', phrase: 'the harm to a Cubic flow' },
  },
  /** The first flow's share of what two received while both were downloading. */
  firstFlowShare: { label: "first flow's share", unit: 'share', better: 'neither', role: 'sharing' },
  longThroughputKbps: { label: 'long throughput', unit: 'kbps', better: 'higher', role: 'long' },
  /** Packets emulated: a cost that is the same on every machine. */
  packets: { label: 'emulated', unit: 'packets', better: 'neither' },
} as const satisfies Record<string, Metric>;

export type MetricName = keyof typeof metrics;
