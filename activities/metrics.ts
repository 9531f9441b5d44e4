import { Context } from '@temporalio/activity';

/** Adds to a counter that the worker's Prometheus endpoint shows beside Temporal's own. */
export function count(what: 'replies' | 'compiles' | 'measurements' | 'disturbed_runs', amount: number): void {
  Context.current().metricMeter.createCounter(`ccforge_${what}`).add(amount);
}
