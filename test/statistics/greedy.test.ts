import { expect, test } from '@jest/globals';
import { inverse, Matrix } from 'ml-matrix';
import { chooseGreedily } from '../../statistics/greedy.ts';
import { seededRandom } from '../../statistics/random.ts';
import { times } from '../support/synthetic-utilities.js';

test('independent conditions are chosen by their variance', () => {
  const covariance = { factors: Matrix.diag([2, 5, 1, 4]), noise: 0.1 };
  expect(chooseGreedily(covariance, [1, 1, 1, 1], 9)).toEqual([1, 3, 0, 2]);
});

test.each([1, 2, 3, 4, 5])('each pick leaves the least conditional variance that brute force finds (%d)', (seed) => {
  const factors = Matrix.rand(4, 9, { random: seededRandom('greedy', seed) }).sub(0.4);
  const sigma = factors
    .transpose()
    .mmul(factors)
    .add(Matrix.eye(9, 9, 0.02));
  const without = (chosen) => times(9, (index) => index).filter((index) => !chosen.includes(index));
  const varianceLeft = (chosen) => {
    const rest = without(chosen);
    const across = sigma.selection(rest, chosen);
    const explained = across.mmul(inverse(sigma.selection(chosen, chosen))).mmul(across.transpose());
    return sigma.selection(rest, rest).sub(explained).sum();
  };
  const expected = [];
  while (expected.length < 7) {
    expected.push(without(expected).sort((a, b) => varianceLeft([...expected, a]) - varianceLeft([...expected, b]))[0]);
  }
  expect(chooseGreedily({ factors, noise: 0.02 }, Array(9).fill(1), 7)).toEqual(expected);
});
