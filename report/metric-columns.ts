import type { MetricName } from '../campaign/metrics.ts';
import { metricOf } from '../campaign/outcome.ts';
import { counted, fixed, percent } from './figures.ts';

export function metricHead(name: MetricName): string {
  const { label, unit } = metricOf(name);
  return unit === 'share' ? label : `${label}, ${unit}`;
}

export function metricCell(name: MetricName, value: number | null): string {
  const { unit, decimals } = metricOf(name);
  if (unit === 'share') return percent(value);
  return value === null || decimals !== undefined ? fixed(value, decimals) : counted(value);
}
