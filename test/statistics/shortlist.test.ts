import { expect, test } from '@jest/globals';
import { judgeShortlist } from '../../statistics/shortlist.ts';

test.each([
  ['the whole top', [3, 0, 1], { recall: 1, utilityLost: 0, bestLost: 0 }],
  ['a tie with the last of the top', [1, 4], { recall: 1, utilityLost: 0, bestLost: 0 }],
  ['a missed best', [0, 2, 3], { recall: 0.5, utilityLost: 3.5, bestLost: 4 }],
  ['fewer than the top', [3], { recall: 0.5, utilityLost: 4, bestLost: 4 }],
])('it judges %s', (_, shortlist, expected) => {
  expect(judgeShortlist([1, 9, 2, 5, 5], shortlist, 2)).toEqual(expected);
});
