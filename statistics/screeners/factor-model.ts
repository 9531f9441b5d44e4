import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../vectors.ts';

/** A candidate's utility on a condition is its mean, plus its loadings times the candidate's traits, plus noise. */
export interface FactorModel {
  means: number[];
  /** A row a condition. */
  loadings: number[][];
  /** The variance of each condition's noise. Above 0. */
  noise: number[];
}

const maxRows = 64;
const noiseShare = 0.3;

export function fitFactors(allRows: number[][], width: number): FactorModel {
  const rows = allRows.slice(0, maxRows);
  const means = Array.from({ length: width }, (_, column) => {
    const sorted = rows.map((row) => row[column]!).sort((a, b) => a - b);
    return ((sorted[(rows.length - 1) >> 1] ?? 0) + (sorted[rows.length >> 1] ?? 0)) / 2;
  });
  // Each row gives a direction and no size, so that a broken candidate counts no more than another.
  const directions = rows.flatMap((row) => {
    const deviations = row.map((value, column) => value - means[column]!);
    const size = Math.sqrt(dot(deviations, deviations) / width);
    return size > 0 ? [deviations.map((value) => value / size)] : [];
  });
  // A candidate that is better everywhere counts as one more row.
  const loadings = means.map((_, column) => [1, ...directions.map((direction) => direction[column]!)]);
  const noise = loadings.map((loading) => (noiseShare * (dot(loading, loading) + loading.length)) / 2);
  return { means, loadings, noise };
}

/** The expected mean under `shares`, as a function of the utilities on `conditions`. */
export function estimatorOn(model: FactorModel, conditions: number[], shares: number[]): (seen: number[]) => number {
  const { means, loadings, noise } = model;
  const measured = new Set(conditions);
  const unseenShares = shares.map((share, column) => (measured.has(column) ? 0 : share));
  const target = Matrix.rowVector(unseenShares).mmul(new Matrix(loadings)).transpose();
  const whitened = new Matrix(conditions.map((c) => loadings[c]!.map((value) => value / Math.sqrt(noise[c]!))));
  const precision = whitened.gram().add(Matrix.eye(target.rows));
  const traits = new CholeskyDecomposition(precision).solve(target).getColumn(0);
  const weights = conditions.map((column) => shares[column]! + dot(loadings[column]!, traits) / noise[column]!);
  const expected = conditions.map((column) => means[column]!);
  const intercept = dot(shares, means) - dot(weights, expected);
  return (seen) => intercept + dot(weights, seen);
}

/** The conditions with a share, each the one that most lowers the mean's variance given those before it. */
export function* tellingOrder({ loadings, noise }: FactorModel, shares: number[]): Generator<number, void> {
  const open = [...shares.keys()].filter((column) => shares[column]! > 0);
  // What is still unknown of each condition, and of the mean.
  const left = loadings.map((loading) => [...loading]);
  const target = Matrix.rowVector(shares).mmul(new Matrix(loadings)).getRow(0);
  const varianceOf = (column: number): number => dot(left[column]!, left[column]!) + noise[column]!;
  while (open.length > 0) {
    const gains = open.map((c) => (dot(left[c]!, target) + shares[c]! * noise[c]!) ** 2 / varianceOf(c));
    const [best] = open.splice(gains.indexOf(gains.reduce((a, b) => Math.max(a, b))), 1) as [number];
    yield best;
    const [step, variance] = [left[best]!, varianceOf(best)];
    const rate = 1 / (variance + Math.sqrt(variance * noise[best]!));
    step.forEach((value, trait) => (target[trait]! -= shares[best]! * value));
    for (const vector of [target, ...open.map((column) => left[column]!)]) {
      const overlap = rate * dot(vector, step);
      for (let trait = 0; trait < step.length; trait++) vector[trait]! -= overlap * step[trait]!;
    }
  }
}
