import { expect, test } from '@jest/globals';
import { seededRandom, shuffled } from '../../statistics/random.ts';

test('a stream follows from its seed parts alone', () => {
  expect(seededRandom(1, 'a')()).toBe(seededRandom(1, 'a')());
  expect(seededRandom(1, 'a')()).not.toBe(seededRandom(1, 'b')());
});

test('a shuffle puts each item first about equally often', () => {
  const firsts = [0, 0, 0];
  for (let seed = 0; seed < 3000; seed++) firsts[shuffled([0, 1, 2], seededRandom(seed))[0]]++;
  for (const count of firsts) expect(Math.abs(count - 1000)).toBeLessThan(100);
});
