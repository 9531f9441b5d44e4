import { expect, test } from '@jest/globals';
import { correlation, Matrix } from 'ml-matrix';
import { correlations } from '../../statistics/index.ts';
import { seededRandom } from '../../statistics/random.ts';
import { syntheticUtilities, times } from '../support/synthetic-utilities.js';

test("the coefficients are ml-matrix's", () => {
  const rows = syntheticUtilities(30, 6, 0.7, seededRandom('correlation'));
  const expected = correlation(new Matrix(rows)).to2DArray();
  expect(correlations(rows).matrix).toEqual(expected.map((row) => row.map((value) => expect.closeTo(value, 10))));
});

test('a condition that never varies is in no pair', () => {
  const { matrix, summary } = correlations([1, 2, 4].map((value) => [value, 0.1, 2 * value, -value]));
  expect(matrix[1]).toEqual([null, null, null, null]);
  const [minusOne, one] = [expect.closeTo(-1, 10), expect.closeTo(1, 10)];
  expect(summary).toEqual({ pairs: 3, lowest: minusOne, median: minusOne, highest: one, strongShare: 1 / 3 });
  expect(correlations([[1, 2]]).summary).toBeNull();
  expect(correlations([])).toEqual({ columns: [], matrix: [], summary: null });
});

test('of a great many conditions, an even sample is compared', () => {
  expect(correlations([times(2000, () => 0)]).columns).toEqual(times(500, (index) => 4 * index));
});
