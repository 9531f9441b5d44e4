import type { Schedule } from '../campaign/measurement.ts';
import { mbpsPerChance } from './capacity.ts';

/** The variance, in Mbps squared, of the link's rate from second to second at its start. */
export function rateVariance(schedule: Schedule, seconds: number): number {
  const rates = Array.from({ length: seconds }, (_, second) => {
    let chances = 0;
    for (let ms = second * 1000; ms < (second + 1) * 1000; ms++) chances += schedule[ms % schedule.length]!;
    return (chances * mbpsPerChance) / 1000;
  });
  const mean = rates.reduce((sum, rate) => sum + rate, 0) / seconds;
  return rates.reduce((sum, rate) => sum + (rate - mean) ** 2, 0) / seconds;
}
