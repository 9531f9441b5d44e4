import { covarianceWith, covarianceWithSum, variances, type Covariance } from './gaussian.ts';

/**
 * Picks `count` conditions, each time the one that most lowers the conditional variance of the weighted sum of all.
 * Observing a condition lowers it by Cov(condition, sum)² / Var(condition), both given the conditions before it.
 * Each pick updates those two by one step of a Cholesky factorisation, so nothing is inverted.
 * A condition of no weight is never picked.
 */
export function chooseGreedily(covariance: Covariance, weights: number[], count: number): number[] {
  const variance = variances(covariance);
  const withSum = covarianceWithSum(covariance, weights);
  const open = new Set([...weights.keys()].filter((condition) => weights[condition]! > 0));
  const chosen: number[] = [];
  const steps: number[][] = [];
  // Rounding must not take a variance below the noise, which no other condition explains.
  const varianceOf = (condition: number): number => Math.max(variance[condition]!, covariance.noise);
  const gain = (condition: number): number => withSum[condition]! ** 2 / varianceOf(condition);

  while (chosen.length < count && open.size > 0) {
    const best = [...open].reduce((leader, condition) => (gain(condition) > gain(leader) ? condition : leader));
    const deviation = Math.sqrt(varianceOf(best));
    const explained = withSum[best]! / deviation;
    const step = covarianceWith(covariance, best);
    for (const earlier of steps) {
      const overlap = earlier[best]!;
      for (let condition = 0; condition < step.length; condition++) step[condition]! -= overlap * earlier[condition]!;
    }
    for (let condition = 0; condition < step.length; condition++) {
      step[condition]! /= deviation;
      variance[condition]! -= step[condition]! ** 2;
      withSum[condition]! -= step[condition]! * explained;
    }
    open.delete(best);
    chosen.push(best);
    steps.push(step);
  }
  return chosen;
}
