import { byMetric, type Metrics } from '../campaign/outcome.ts';
import { meanOf } from '../statistics/mean.ts';
import { meanReadings } from './readings.ts';

/**
 * Stock's noise enters every score, so its throughput is the mean of several measurements. In virtual time its latency
 * is the one on the candidates' own seed: a controller that leaves an idle link alone then differs by exactly nothing.
 */
export function stockFiguresOf(replicates: Metrics[], inVirtualTime: boolean): Metrics | undefined {
  if (replicates.length === 0) return undefined;
  const readings = replicates.flatMap((each) => each.readings ?? []);
  if (readings.length > 0) {
    const metrics = byMetric((name) => meanOf(replicates.map((run) => run[name]))) as Metrics;
    return { ...metrics, readings: meanReadings(readings) };
  }
  const sampled = (name: string): Metrics[] =>
    inVirtualTime && name === 'latencyMs' ? replicates.slice(0, 1) : replicates;
  return byMetric((name) => meanOf(sampled(name).map((run) => run[name]))) as Metrics;
}
