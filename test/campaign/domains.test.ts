import { expect, test } from '@jest/globals';
import { meanOver, weightsOf } from '../../campaign/domains.ts';

const conditions = ['a', 'a', 'a', 'constructor'].map((domain) => ({ domain }));

test('conditions count alike, unless domains have weights', () => {
  expect(weightsOf(undefined, conditions)).toEqual([0.25, 0.25, 0.25, 0.25]);
  expect(weightsOf({ a: 3, constructor: 1 }, conditions.slice(1))).toEqual([0.375, 0.375, 0.25]);
  expect(weightsOf({ a: 2 }, conditions.slice(2))).toEqual([1, 0]);
});

test('a domain keeps its weight when some of its values are missing', () => {
  expect(meanOver({ a: 1, constructor: 1 }, conditions, [null, 2, undefined, 4])).toBe(3);
  expect(meanOver({ a: 1 }, conditions, [null, null, null, 4])).toBeNull();
});
