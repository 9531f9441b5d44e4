import { expect, test } from '@jest/globals';
import { complementary } from '../../statistics/complementary.ts';

const [best, nearBest, second, specialist] = [
  [5, 5, 5],
  [5, 5, 4.9],
  [6, 4, 4],
  [0, 0, 9],
];

test('half are the best, and the rest are best somewhere', () => {
  expect(complementary([best, nearBest, second, specialist], [1, 1, 1], 2)).toEqual([0, 3]);
  expect(complementary([best, nearBest, second, specialist], [1, 1, 0], 2)).toEqual([0, 2]);
});

test('a copy is never chosen', () => {
  expect(complementary([best, best, nearBest, nearBest], [1, 1, 1], 4)).toEqual([0, 2]);
  expect(complementary([], [1], 4)).toEqual([]);
});
