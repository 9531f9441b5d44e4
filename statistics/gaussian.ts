import { CholeskyDecomposition, Matrix } from 'ml-matrix';

/**
 * The covariance `factorsᵀ factors + noise · I` of the conditions' utilities, up to a scale that no choice depends on.
 * It is never multiplied out, so time and memory grow in step with the number of conditions.
 */
export interface Covariance {
  factors: Matrix;
  noise: number;
}

/** Keeps every matrix invertible, as a share of the mean variance. */
const jitter = 1e-9;
/** The noise is one number, which more pilots than this would only make slower to find. */
const maxNoisePilots = 300;

/**
 * The pilots' sample covariance, a row a pilot, plus what they leave unexplained. At least one column must vary.
 * With two more pilots than conditions nothing is unexplained, and this is the plain sample covariance.
 */
export function fitCovariance(pilots: Matrix): Covariance {
  const { rows, columns } = pilots;
  const deviations = pilots.clone().center('column');
  deviations.div(Math.max(deviations.max(), -deviations.min()));
  const variance = deviations.norm() ** 2 / rows / columns;
  const sample = deviations.subMatrix(0, Math.min(rows, maxNoisePilots) - 1, 0, columns - 1);
  const unexplained = rows >= columns + 2 ? 0 : unexplainedVariance(sample, variance);

  // A few pilots can miss the plainest pattern, a candidate that is better everywhere: it counts as one more pilot.
  const everywhere = Math.sqrt(Math.min(variance / rows, unexplained));
  const factors = deviations.div(Math.sqrt(rows - 1)).addRow(new Array<number>(columns).fill(everywhere));
  return { factors, noise: unexplained + jitter * variance };
}

/** Leave-one-out: the squared error, a cell, of the best affine combination of the other pilots in place of a pilot. */
function unexplainedVariance(deviations: Matrix, variance: number): number {
  const { rows, columns } = deviations;
  const centred = deviations.clone().center('column');
  // A row's squared distance from the others' affine span is 1 over its diagonal entry in the Gram matrix's
  // pseudo-inverse. Centred rows sum to zero, so that direction is filled in to invert, and then taken out again.
  const fill = variance * columns;
  const gram = centred
    .mmul(centred.transpose())
    .add(fill)
    .add(Matrix.eye(rows, rows, jitter * fill));
  const diagonal = new CholeskyDecomposition(gram).solve(Matrix.eye(rows)).diag();
  return diagonal.reduce((sum, entry) => sum + 1 / (entry - 1 / (rows * rows * fill)), 0) / rows / columns;
}

/** Each condition's covariance with the weighted sum of all conditions. */
export function covarianceWithSum({ factors, noise }: Covariance, weights: number[]): number[] {
  const row = Matrix.rowVector(weights);
  return factors.mmul(row.transpose()).transpose().mmul(factors).add(row.mul(noise)).getRow(0);
}

/** Each condition's covariance with one of them. */
export function covarianceWith({ factors, noise }: Covariance, condition: number): number[] {
  const covariances = Matrix.rowVector(factors.getColumn(condition)).mmul(factors).getRow(0);
  covariances[condition]! += noise;
  return covariances;
}

export function variances({ factors, noise }: Covariance): number[] {
  return factors
    .clone()
    .mul(factors)
    .sum('column')
    .map((variance) => variance + noise);
}

/** The coefficients of the observed conditions in the conditional mean of the weighted sum of all. */
export function conditionalWeights(covariance: Covariance, weights: number[], observed: number[]): number[] {
  const factors = covariance.factors.subMatrixColumn(observed);
  const among = factors
    .transpose()
    .mmul(factors)
    .add(Matrix.eye(observed.length, observed.length, covariance.noise));
  const withSum = covarianceWithSum(covariance, weights);
  const target = Matrix.columnVector(observed.map((condition) => withSum[condition]!));
  return new CholeskyDecomposition(among).solve(target).getColumn(0);
}
