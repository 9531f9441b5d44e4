import { expect, test } from '@jest/globals';
import { affordableRuns, looksUpTo, withinBudget } from '../../../evaluation/compare/looks.ts';

test('seeds double, and a dear scenario stops early but can still fail', () => {
  expect(looksUpTo(50)).toEqual([5, 10, 20, 40, 50]);
  expect([1e4, 1e5, 1e7].map((packets) => affordableRuns(looksUpTo(80), packets, false))).toEqual([80, 20, 10]);
  expect(affordableRuns(looksUpTo(80), 1e5, true)).toBe(80);
});

test('when the budget is short, the scenarios that look worst get the runs', () => {
  const open = [0.5, 3, 1, 2].map((harm) => ({ harm, runs: 40, packetsPerRun: 80_000 }));
  expect(withinBudget(open, open, 80).map(({ harm }) => harm)).toEqual([3, 2]);
});
