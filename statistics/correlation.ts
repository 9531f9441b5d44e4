import { dot } from './vectors.ts';

export interface Correlations {
  /** The conditions that were compared: all of them, or an even sample of a great many. */
  columns: number[];
  /** Pearson's coefficient, in the order of `columns`. Null where either condition never varies. */
  matrix: (number | null)[][];
  /** Null unless two conditions vary. */
  summary: CorrelationSummary | null;
}

export interface CorrelationSummary {
  pairs: number;
  lowest: number;
  median: number;
  highest: number;
  /** The share of the pairs at 0.9 or more. */
  strongShare: number;
}

/** The matrix grows with the square of this. */
const maxColumns = 500;
const strong = 0.9;

/** How the conditions' utilities go together, from a row a candidate and a column a condition. */
export function correlations(utilities: number[][]): Correlations {
  const width = utilities[0]?.length ?? 0;
  const count = Math.min(width, maxColumns);
  const columns = Array.from({ length: count }, (_, index) => Math.floor((index * width) / count));
  const units = columns.map((column) => unitDeviations(utilities.map((row) => row[column]!)));
  const matrix = units.map((a) => units.map((b) => a && b && Math.max(-1, Math.min(1, dot(a, b)))));

  const pairs = matrix.flatMap((row, index) => row.slice(0, index).filter((value) => value !== null));
  if (pairs.length === 0) return { columns, matrix, summary: null };
  pairs.sort((a, b) => a - b);
  const summary = {
    pairs: pairs.length,
    lowest: pairs[0]!,
    median: (pairs[(pairs.length - 1) >> 1]! + pairs[pairs.length >> 1]!) / 2,
    highest: pairs.at(-1)!,
    strongShare: pairs.filter((value) => value >= strong).length / pairs.length,
  };
  return { columns, matrix, summary };
}

function unitDeviations(values: number[]): number[] | null {
  if (values.every((value) => value === values[0])) return null;
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const deviations = values.map((value) => value - mean);
  const length = Math.sqrt(dot(deviations, deviations));
  return length > 0 ? deviations.map((value) => value / length) : null;
}
