import { covariance, Matrix, pseudoInverse } from 'ml-matrix';

/** The method as published, with the sample covariance and its pseudo-inverse: slow, and independent of ours. */
export function plainGaussian(pilots) {
  const matrix = new Matrix(pilots);
  const means = matrix.mean('column');
  const sigma = covariance(matrix);
  const all = [...means.keys()];
  const withSum = sigma.sum('row');
  const weights = (chosen) =>
    pseudoInverse(sigma.selection(chosen, chosen), 1e-10)
      .mmul(Matrix.columnVector(chosen.map((column) => withSum[column] / all.length)))
      .getColumn(0);
  const explained = (chosen) =>
    weights(chosen).reduce((sum, weight, index) => sum + weight * withSum[chosen[index]], 0);

  return {
    /** Tries every next condition. Once the pilots are fully explained, no further one helps. */
    choose(count) {
      const chosen = [];
      while (chosen.length < Math.min(count, pilots.length - 1)) {
        const open = all.filter((column) => !chosen.includes(column));
        const scores = open.map((column) => explained([...chosen, column]));
        chosen.push(open[scores.indexOf(Math.max(...scores))]);
      }
      return chosen;
    },
    estimator(chosen) {
      const [coefficients, overall] = [weights(chosen), matrix.mean()];
      return (row) =>
        chosen.reduce((sum, column, index) => sum + coefficients[index] * (row[column] - means[column]), overall);
    },
  };
}
