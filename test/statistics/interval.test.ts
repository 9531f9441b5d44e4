import { expect, test } from '@jest/globals';
import { pairedInterval } from '../../statistics/index.ts';
import { seededRandom } from '../../statistics/random.ts';
import { mean, normal, times } from '../support/synthetic-utilities.js';

const asClusters = (values) => values.map((value, index) => ({ cluster: `trace-${index}`, value }));
const interval = (values, comparisons = 1) => pairedInterval(asClusters(values), { comparisons, seed: 1 });
const share = (count, holds) => mean(times(count, () => Number(holds())));

test("it is never narrower than Student's t", () => {
  const { mean, low, high, clusters } = interval([1, 2, 3, 4, 5]);
  const halfWidth = 2.7764 * Math.sqrt(2.5 / 5);
  expect([mean, clusters]).toEqual([3, 5]);
  expect(low).toBeLessThanOrEqual(3 - halfWidth);
  expect(high).toBeGreaterThanOrEqual(3 + halfWidth);
});

test('the verdict follows the bounds, and more comparisons widen them', () => {
  const gains = [0.1, 0.5, 0.3, -0.1, 0.4, 0.2, 0.25, 0.05, 0.35, 0];
  expect(interval(gains).verdict).toBe('better');
  expect(interval(gains.map((gain) => -gain)).verdict).toBe('worse');
  expect(interval(gains, 20).verdict).toBe('unclear');
});

test('a few large losses stretch the lower side', () => {
  const { mean, low, high } = interval([...times(18, (index) => 0.3 + index / 100), -1, -2]);
  expect(mean - low).toBeGreaterThan(2 * (high - mean));
});

test('too few clusters give no bounds, however many values they hold', () => {
  const differences = times(300, (index) => ({ cluster: `trace-${index % 3}`, value: 1 + (index % 2) }));
  const options = { comparisons: 1, seed: 1 };
  const unbounded = { low: null, high: null, verdict: 'unclear' };
  expect(pairedInterval(differences, options)).toEqual({ ...unbounded, mean: 1.5, clusters: 3 });
  expect(pairedInterval([], options)).toEqual({ ...unbounded, mean: 0, clusters: 0 });
});

test('no difference is unclear', () => {
  expect(interval(times(12, () => 0))).toEqual({ mean: 0, low: 0, high: 0, clusters: 12, verdict: 'unclear' });
});

test('neither order nor repeating the values of a cluster changes it', () => {
  const differences = asClusters([0.5, -0.25, 1, 0.125, 2, 0.75]);
  const options = { comparisons: 2, seed: 7 };
  const repeated = [...differences, ...differences].reverse();
  expect(pairedInterval(repeated, options)).toEqual(pairedInterval(differences, options));
});

test('a difference that is no number is refused', () => {
  expect(() => interval([1, 2, NaN, 4])).toThrow('trace-2');
});

const skewed = (random) => 1 + Math.log(1 - random());

// Each floor is two or three standard errors of this short simulation below the coverage of a longer one.
test.each([
  ['normal', 4, 0.93, normal],
  ['normal', 12, 0.92, normal],
  ['skewed', 4, 0.9, skewed],
  ['skewed', 20, 0.91, skewed],
])('%s values in %d clusters of unequal size are covered', (name, clusters, floor, draw) => {
  const random = seededRandom('coverage', name, clusters);
  const covered = share(500, () => {
    const differences = asClusters(times(clusters, () => draw(random))).flatMap(({ cluster, value }, index) =>
      times(1 + (index % 3), () => ({ cluster, value: value + 0.3 * normal(random) })),
    );
    const { low, high } = pairedInterval(differences, { comparisons: 1, seed: 1 });
    return low <= 0 && high >= 0;
  });
  expect(covered).toBeGreaterThanOrEqual(floor);
});

test('a gain of 0.3, give or take 0.15, on 8 clusters is nearly always confirmed among 3 finalists', () => {
  const random = seededRandom('power');
  const gains = () => times(8, () => 0.3 + 0.15 * normal(random));
  expect(share(500, () => interval(gains(), 3).verdict === 'better')).toBeGreaterThanOrEqual(0.92);
});

test('a weight of two counts as the same difference twice, at any scale', () => {
  const differences = [0.1, 0.4, -0.2, 0.3, 0.9].map((value, index) => ({ cluster: `t${index}`, value }));
  const options = { comparisons: 1, seed: 1 };
  const twice = pairedInterval([...differences, differences[4]], options);
  const weighted = differences.map((each, index) => ({ ...each, weight: index === 4 ? 0.02 : 0.01 }));
  const { mean, low, high } = pairedInterval(weighted, options);
  expect([mean, low, high]).toEqual([twice.mean, twice.low, twice.high].map((value) => expect.closeTo(value, 9)));
});
