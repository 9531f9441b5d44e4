import { type Metric, type MetricName, metrics, type Role } from './metrics.ts';
import type { ReadingName, Readings } from './readings.ts';

/** A metric is null where it was not measured. Throughput is 0 then, as nothing was delivered. */
export type Metrics = Record<MetricName, number | null> & {
  throughputKbps: number;
  packets: number;
  /** Only on a campaign's scenario, where the metrics of the same names repeat them. */
  readings?: Readings;
};

/**
 * `silent` ran but delivered nothing; `invalid` broke a rule of the measurement; `skipped` follows a hang; `disturbed`
 * was given up, as the host kept disturbing its real-time runs, and so says nothing about the controller.
 */
export type OutcomeStatus = 'ok' | 'silent' | 'crashed' | 'hung' | 'invalid' | 'skipped' | 'disturbed';

/** How one controller did in one experiment, under any backend. */
export interface Outcome extends Metrics {
  status: OutcomeStatus;
  reason: string | null;
}

export const metricNames = Object.keys(metrics) as MetricName[];

export function metricOf(name: MetricName): Metric {
  return metrics[name];
}

export function byMetric<Value>(valueOf: (name: MetricName) => Value): Record<MetricName, Value> {
  return Object.fromEntries(metricNames.map((name) => [name, valueOf(name)])) as Record<MetricName, Value>;
}

export const noMetrics: Metrics = { ...byMetric(() => null), throughputKbps: 0, packets: 0 };

/** The metrics that runs of these roles give. */
export function metricsFrom(roles: Role[]): MetricName[] {
  return metricNames.filter((name) => {
    const { role } = metricOf(name);
    return role === undefined || roles.includes(role);
  });
}

/** On a trace, only the metrics of the paper's measurement have a value. */
export function readingIn(metrics: Metrics, name: ReadingName): number | null {
  const values: Partial<Record<ReadingName, number | null>> = metrics.readings ?? metrics;
  return values[name] ?? null;
}

export function failedOutcome(status: OutcomeStatus, reason: string): Outcome {
  return { status, reason, ...noMetrics };
}

/** Delivering nothing is only a bad score. Any other status but `ok` is no result that anybody can ship. */
export function ran({ status }: Outcome): boolean {
  return status === 'ok' || status === 'silent';
}
