import type { MetricName, Quantity } from '../campaign/metrics.ts';
import { metricOf } from '../campaign/outcome.ts';
import { counted, fixed, percent } from './figures.ts';

export function quantityHead({ label, unit }: Quantity): string {
  return unit === 'share' || unit === '' ? label : `${label}, ${unit}`;
}

export function quantityCell({ unit, decimals }: Quantity, value: number | null): string {
  if (unit === 'share') return percent(value);
  return value === null || decimals !== undefined ? fixed(value, decimals) : counted(value);
}

export const metricHead = (name: MetricName): string => quantityHead(metricOf(name));
export const metricCell = (name: MetricName, value: number | null): string => quantityCell(metricOf(name), value);
