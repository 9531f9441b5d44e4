import { expect, test } from '@jest/globals';
import { quotasOf } from '../../statistics/quotas.ts';

const unlimited = [Infinity, Infinity];

test.each([
  ['three quarters go by merit', 80, [3, 1], unlimited, [55, 25]],
  ['no merit still earns a part', 80, [0, 5], unlimited, [10, 70]],
  ['with no merit at all they share equally', 80, [0, 0], unlimited, [40, 40]],
  ['everybody gets a turn', 2, [0, 5], unlimited, [1, 1]],
  ['nobody gets more than it has', 80, [0, 5], [Infinity, 7], [73, 7]],
])('%s', (_rule, total, merits, capacities, expected) => {
  expect(quotasOf(total, merits, capacities)).toEqual(expected);
});
