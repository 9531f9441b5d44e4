import { ranking } from './vectors.ts';

/**
 * Up to `count` of the rows, which come with the best first. The first half are the best. Each further one adds most to
 * the weighted mean of the columns' maxima, so it is best somewhere. A row that equals a chosen one is never chosen.
 */
export function complementary(rows: number[][], weights: number[], count: number): number[] {
  const chosen: number[] = [];
  const highest = weights.map(() => -Infinity);
  const choose = (index: number): void => {
    chosen.push(index);
    rows[index]!.forEach((value, column) => (highest[column] = Math.max(highest[column]!, value)));
  };
  for (const [index, row] of rows.entries()) {
    if (chosen.length >= count / 2) break;
    if (!chosen.some((other) => rows[other]!.every((value, column) => value === row[column]))) choose(index);
  }
  while (chosen.length < count) {
    const gains = rows.map((row) =>
      row.reduce((sum, value, column) => sum + weights[column]! * Math.max(0, value - highest[column]!), 0),
    );
    const [best] = ranking(gains);
    if (best === undefined || gains[best] === 0) break;
    choose(best);
  }
  return chosen;
}
