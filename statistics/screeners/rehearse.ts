import type { Contest, Estimator, Heat, Screener } from './screener.ts';

/** Runs a screener on entrants whose utilities are all known, and shows it only those that it asks for. */
export function rehearse(
  screener: Screener,
  contest: Contest,
  rows: number[][],
  rivals: number[],
): { heats: Heat[]; estimate: Estimator } {
  const screening = screener(contest, rows.length, rivals);
  const heats: Heat[] = [];
  let step = screening.next();
  while (!step.done) {
    const { conditions, entrants } = step.value;
    heats.push(step.value);
    step = screening.next(entrants.map((entrant) => conditions.map((column) => rows[entrant]![column]!)));
  }
  return { heats, estimate: step.value };
}
