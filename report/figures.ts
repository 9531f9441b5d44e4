import { signed } from '../statistics/signed.ts';

export { counted, percent } from '../campaign/wording.ts';
export { signed };

const absent = '-';

export function fixed(value: number | null, digits = 0): string {
  return value === null ? absent : value.toFixed(digits);
}

export function percentChange(fraction: number | null): string {
  return fraction === null ? absent : `${signed(fraction * 100, 1)}%`;
}

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${(seconds / 3600).toFixed(1)} h` : `${(seconds / 86_400).toFixed(1)} days`;
}

export const dollars = (usd: number): string => `$${usd.toFixed(2).replace(/\B(?=(\d{3})+\.)/g, ',')}`;

/** An upper bound, so it is rounded up to the cent. */
export const dollarsAtMost = (usd: number): string => dollars(Math.ceil(usd * 100 - 1e-6) / 100);
