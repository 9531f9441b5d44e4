import type { Metrics } from '../../campaign/outcome.ts';
import type { LimitCase } from '../../evaluation/limits.ts';
import type { Baseline } from '../scores.ts';

/** The conditions that have both a controller's figures and stock's. A breach names one by its place in `all`. */
export function limitCases(
  { conditions, stockFigures }: Baseline,
  measured: (Metrics | undefined)[],
  all = conditions,
): LimitCase[] {
  return conditions.flatMap((condition, place) => {
    const [own, stock] = [measured[place], stockFigures[place]];
    return own && stock ? { index: all === conditions ? place : all.indexOf(condition), condition, own, stock } : [];
  });
}
