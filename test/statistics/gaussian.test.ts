import { expect, test } from '@jest/globals';
import { Matrix, solve } from 'ml-matrix';
import { conditionalWeights, fitCovariance } from '../../statistics/gaussian.ts';
import { seededRandom } from '../../statistics/random.ts';
import { mean, times } from '../support/synthetic-utilities.js';

test('the noise is the error of predicting each pilot from the others', () => {
  const pilots = Matrix.rand(5, 9, { random: seededRandom('noise') });
  const errors = times(5, (left) => {
    const others = pilots.clone().removeRow(left);
    const origin = others.getRow(0);
    const directions = others.subRowVector(origin).removeRow(0).transpose();
    const target = pilots.getRowVector(left).subRowVector(origin).transpose();
    return directions.mmul(solve(directions, target)).sub(target).norm() ** 2 / 9;
  });
  const { factors, noise } = fitCovariance(pilots);
  const scale = factors.getColumnVector(0).removeRow(5).norm() ** 2 / pilots.variance('column')[0];
  expect(noise / scale).toBeCloseTo(mean(errors), 7);
});

test('equally correlated conditions get the weights of the closed form', () => {
  const [conditions, observed, shared, noise] = [10, 3, 4, 2];
  const covariance = { factors: Matrix.ones(1, conditions).mul(Math.sqrt(shared)), noise };
  const expected = (noise + conditions * shared) / (noise + observed * shared) / conditions;
  const shares = times(conditions, () => 1 / conditions);
  expect(conditionalWeights(covariance, shares, [7, 2, 4])).toEqual(
    times(observed, () => expect.closeTo(expected, 12)),
  );
});
