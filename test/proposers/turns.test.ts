import { expect, test } from '@jest/globals';
import { Throttle } from '../../proposers/throttle.ts';
import { turnAt } from '../../proposers/turns.ts';

test('proposers take turns, and a folder drops out when its replies are used', () => {
  const turns = Array.from({ length: 8 }, (_, turn) => turnAt([Infinity, 1, 2], turn));
  expect(turns.map(({ proposer, ordinal }) => `${proposer}:${ordinal}`).join(' ')).toBe(
    '0:0 1:0 2:0 0:1 2:1 0:2 0:3 0:4',
  );
  expect(() => turnAt([1, 2], 3)).toThrow(RangeError);
});

test('a throttle keeps to its concurrency and never lets requests come faster than their rate', async () => {
  const throttle = new Throttle();
  throttle.configure(2, 3000);
  const startsMs = [];
  let [active, most] = [0, 0];
  const request = async () => {
    most = Math.max(most, ++active);
    await throttle.pace(new AbortController().signal);
    startsMs.push(performance.now());
    active--;
  };
  await Promise.all(Array.from({ length: 6 }, () => throttle.enter(request)));
  expect(most).toBe(2);
  expect(startsMs[5] - startsMs[0]).toBeGreaterThan(5 * 19);
});
