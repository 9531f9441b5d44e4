import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { withTail } from '../../statistics/tail.ts';
import { checkProperty } from '../support/property.ts';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const repeated = (values, counts) => values.flatMap((value, index) => Array(counts[index]).fill(value));

test('the weighted mean of the result mixes the mean with that of the worst fifth', () => {
  const conditions = fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 4 })), {
    minLength: 1,
  });
  checkProperty(
    fc.property(conditions, fc.constantFrom(0, 0.3, 1), (pairs, tailWeight) => {
      const [values, weights] = [pairs.map(([value]) => value), pairs.map(([, weight]) => weight)];
      // Five copies for each unit of weight make the fifth a whole number of them.
      const counts = weights.map((weight) => 5 * weight);
      const sorted = repeated(values, counts).sort((a, b) => a - b);
      const expected = (1 - tailWeight) * mean(sorted) + tailWeight * mean(sorted.slice(0, sorted.length / 5));
      expect(mean(repeated(withTail(values, weights, tailWeight), counts))).toBeCloseTo(expected, 9);
    }),
  );
});

test('a condition without a value or a weight is no part of the tail', () => {
  const [missing, , ...counted] = withTail([null, -100, 1, 2], [1, 0, 1, 1], 1);
  expect([missing, counted]).toEqual([null, [1, 1]]);
});
