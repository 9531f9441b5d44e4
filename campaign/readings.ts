import type { Quantity } from './metrics.ts';

export interface Reading extends Pick<Quantity, 'unit' | 'better'> {
  /** The metric in a sentence. */
  phrase: string;
  /** A change is divided by stock's figure, or by this if that is less. */
  leastScale?: number;
}

/**
 * The metrics that an objective and a limit can name. Each is one figure for a whole scenario: the link's, or the mean
 * over the candidate's own flows. evaluation/readings.ts takes them.
 */
export const readings = {
  throughputKbps: { phrase: 'throughput', unit: 'kbps', better: 'higher' },
  latencyMs: { phrase: 'the median response time', unit: 'ms', better: 'lower' },
  latencyP90Ms: { phrase: 'the p90 response time', unit: 'ms', better: 'lower' },
  latencyP99Ms: { phrase: 'the p99 response time', unit: 'ms', better: 'lower' },
  responses: { phrase: 'the number of responses', unit: '', better: 'higher' },
  resentBytes: { phrase: 'the data sent again', unit: 'bytes', better: 'lower', leastScale: 100_000 },
  longestStallMs: { phrase: 'the longest stall', unit: 'ms', better: 'lower', leastScale: 250 },
  share: { phrase: 'the share of the link', unit: 'share', better: 'neither' },
  cubicHarm: { phrase: 'the harm to Cubic', unit: 'share', better: 'lower' },
  fairness: { phrase: 'fairness', unit: 'share', better: 'higher' },
  lossRate: { phrase: 'loss', unit: 'share', better: 'lower' },
  linkUse: { phrase: 'link use', unit: 'share', better: 'higher' },
  queueDelayP95Ms: { phrase: 'the p95 queue delay', unit: 'ms', better: 'lower' },
  markRate: { phrase: 'the share of packets marked', unit: 'share', better: 'lower' },
  largestBurstPackets: { phrase: 'the largest burst', unit: 'packets', better: 'lower', leastScale: 10 },
} as const satisfies Record<string, Reading>;

export type ReadingName = keyof typeof readings;
export const readingNames = Object.keys(readings) as ReadingName[];
export const readingOf = (name: ReadingName): Reading => readings[name];

/** A value for each metric that applies to a scenario. */
export type Readings = Partial<Record<ReadingName, number>>;
/** The weight of each metric in a scenario's score. */
export type Terms = Partial<Record<ReadingName, number>>;

/** With its unit, such as `12.5%` or `7,010 kbps`. */
export function readingText(name: ReadingName, value: number): string {
  const { unit } = readings[name];
  const number = (unit === 'share' ? 100 * value : value).toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return unit === 'share' ? `${number}%` : `${number} ${unit}`.trimEnd();
}
