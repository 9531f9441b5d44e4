import { meanOf } from '../../statistics/mean.ts';
import { inChunks } from '../../store/rows.ts';

export function runningTotal(values: number[]): number[] {
  let total = 0;
  return values.map((value) => (total += value));
}

/** The steps of a long run are merged, to keep the chart small. */
export function pointsOf(
  values: (number | null)[],
  stepMs: number,
  size: number,
): { timeS: number; value: number | null }[] {
  return [...inChunks(values, size)].map((chunk, index) => ({
    timeS: ((index * size + chunk.length / 2) * stepMs) / 1000,
    value: meanOf(chunk),
  }));
}
