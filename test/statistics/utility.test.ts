import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { utility, worstUtility } from '../../statistics/index.ts';
import { checkProperty } from '../support/property.ts';

const stock = { throughputKbps: 8000, latencyMs: 100 };

test.each([
  [8000, 100, 10, 0],
  [10_000, 100, 10, 0.25],
  [10_000, 102, 10, 0.05],
  [4000, 90, 10, 0.5],
  [10_000, 150, 0, 0.25],
  [8000, 5000, 10, -11],
  [0, 50, 10, -11],
  [9000, null, 2, -3],
])('%d kbps at %s ms with weight %d scores %d', (throughputKbps, latencyMs, weight, expected) => {
  expect(utility({ throughputKbps, latencyMs }, stock, weight)).toBeCloseTo(expected, 12);
});

test('a condition on which stock gives nothing says nothing', () => {
  expect(utility(stock, { throughputKbps: 0, latencyMs: 100 }, 10)).toBeNull();
  expect(utility(stock, { throughputKbps: 8000, latencyMs: null }, 10)).toBeNull();
});

test('any figures score a finite number, no lower than the worst', () => {
  const figures = fc.record({ throughputKbps: fc.double(), latencyMs: fc.option(fc.double()) });
  const property = fc.property(figures, fc.nat(100), (candidate, weight) => {
    const score = utility(candidate, stock, weight);
    return Number.isFinite(score) && score >= worstUtility(weight);
  });
  checkProperty(property, 500);
});
