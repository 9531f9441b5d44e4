import { expect, test } from '@jest/globals';
import { describeObjective, objective } from '../../evaluation/objective.ts';

const stock = { throughputKbps: 1000, latencyMs: 100, lossRate: 0.3, queueDelayP95Ms: 100, cubicHarm: 0.5 };
const gentle = { throughputKbps: 1100, latencyMs: 100, lossRate: 0.1, queueDelayP95Ms: 150, cubicHarm: 0.25 };
const weights = { latencyWeight: 10, lossWeight: 2, queueDelayWeight: 1, cubicHarmWeight: 0 };

test("it is the paper's utility, less the weighted rises in loss and in the round trip under load", () => {
  expect(objective(gentle, stock, { ...weights, lossWeight: 0, queueDelayWeight: 0 })).toBeCloseTo(0.1, 12);
  expect(objective(gentle, stock, weights)).toBeCloseTo(0.1 + 2 * 0.2 - 50 / 200, 12);
  expect(objective(gentle, stock, { ...weights, cubicHarmWeight: 2 })).toBeCloseTo(0.25 + 2 * 0.25, 12);
  expect(objective(stock, stock, weights)).toBe(0);
});

test('sending nothing earns nothing, and no score falls below that', () => {
  expect(objective({ ...gentle, throughputKbps: 0, lossRate: 0 }, stock, weights)).toBe(-11);
  expect(objective({ ...gentle, queueDelayP95Ms: 1e6 }, stock, weights)).toBe(-11);
  expect(objective(gentle, { ...stock, latencyMs: null }, weights)).toBeNull();
});

test.each([
  ['maxLossRate', 0.1],
  ['maxQueueDelayMs', 150],
  ['maxCubicHarm', 0.25],
])('above %s a gain does not count, and a loss still does', (key, reached) => {
  const capped = { ...weights, [key]: 0.9 * reached };
  expect(objective(gentle, stock, { ...weights, [key]: reached })).toBeCloseTo(0.25, 12);
  expect(objective(gentle, stock, capped)).toBe(0);
  expect(objective({ ...gentle, throughputKbps: 500 }, stock, capped)).toBeCloseTo(-0.35, 12);
  expect(describeObjective(capped)).toContain(`is above ${0.9 * reached}`);
});
