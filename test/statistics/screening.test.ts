import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { estimateMean, fitScreening } from '../../statistics/index.ts';
import { seededRandom } from '../../statistics/random.ts';
import { plainGaussian } from '../support/plain-gaussian.js';
import { checkProperty } from '../support/property.ts';
import { mean, recall, syntheticUtilities, times } from '../support/synthetic-utilities.js';

const estimator = (screening) => (row) =>
  estimateMean(
    screening,
    screening.conditions.map((column) => row[column]),
  );

test.each([14, 40, 400])('with %d pilots on 12 conditions it is the published method exactly', (pilotCount) => {
  const [candidate, ...pilots] = syntheticUtilities(pilotCount + 1, 12, 0.7, seededRandom('plenty', pilotCount));
  const screening = fitScreening(pilots, 6);
  const plain = plainGaussian(pilots);
  expect(screening.conditions).toEqual(plain.choose(6));
  expect(estimator(screening)(candidate)).toBeCloseTo(plain.estimator(screening.conditions)(candidate), 5);
});

test.each([
  [8, 0.2],
  [8, 0.7],
  [20, 0.7],
])('with %d pilots and spread %d it ranks as well as the pseudo-inverse and random conditions', (count, spread) => {
  const trials = times(20, (trial) => {
    const rows = syntheticUtilities(count + 150, 60, spread, seededRandom('ranking', count, spread, trial));
    const [pilots, others] = [rows.slice(0, count), rows.slice(count)];
    const plain = plainGaussian(pilots);
    const methods = [
      estimator(fitScreening(pilots, 8)),
      plain.estimator(plain.choose(8)),
      (row) => mean(row.slice(0, 8)),
    ];
    return methods.map((estimate) => recall(others.map(mean), others.map(estimate)));
  });
  const [ours, pseudoInverse, random] = times(3, (method) => mean(trials.map((trial) => trial[method])));
  expect(ours).toBeGreaterThan(pseudoInverse);
  // Where conditions are much alike, a random choice is as good as any: allow for the noise of 20 trials.
  expect(ours).toBeGreaterThan(random - (spread < 0.5 ? 0.03 : 0));
});

test('one condition gives the exact mean when all follow one factor', () => {
  const row = (quality) => times(30, (column) => column / 10 + quality * (1 + column));
  expect(estimator(fitScreening([1, -2, 0.5].map(row), 1))(row(7))).toBeCloseTo(mean(row(7)), 4);
});

test('one pilot gives its own mean plus the mean difference on the chosen conditions', () => {
  const pilot = times(10, (column) => column);
  const screening = fitScreening([pilot], 4);
  expect(screening.weights).toEqual(times(4, () => expect.closeTo(0.25, 14)));
  expect(estimator(screening)(pilot.map((value) => value + 2))).toBeCloseTo(6.5, 12);
});

test('constant columns and copies come after every column that tells something new', () => {
  const pilots = syntheticUtilities(4, 6, 0.7, seededRandom('copies')).map((row) => [0, ...row, ...row, 3]);
  expect(fitScreening(pilots, 8).conditions.slice(0, 6).sort()).toEqual([1, 2, 3, 4, 5, 6]);
});

const cell = fc.oneof(
  fc.constantFrom(0, 0.3, -11),
  fc.integer({ min: -1e6, max: 1e6 }).map((value) => value / 1e6),
);
const matrices = fc
  .integer({ min: 1, max: 9 })
  .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 2, maxLength: 12 }));

test('any matrix gives distinct conditions, estimates that are right on average, and the exact mean on all', () => {
  const property = fc.property(matrices, fc.integer({ min: 1, max: 10 }), ([candidate, ...pilots], count) => {
    const screening = JSON.parse(JSON.stringify(fitScreening(pilots, count)));
    expect(new Set(screening.conditions).size).toBe(Math.min(count, candidate.length));
    expect(screening.weights.every(Number.isFinite)).toBe(true);
    expect(mean(pilots.map(estimator(screening)))).toBeCloseTo(mean(pilots.map(mean)), 6);
    if (count >= candidate.length) expect(estimator(screening)(candidate)).toBeCloseTo(mean(candidate), 10);
  });
  checkProperty(property, 500);
});

test('input that has no answer is refused', () => {
  for (const pilots of [[], [[]], [[1, 2], [1]], [[1, NaN]]]) expect(() => fitScreening(pilots, 1)).toThrow('pilot');
  expect(() => fitScreening([[1, 2]], 0)).toThrow('at least 1');
  expect(() => estimateMean(fitScreening([[1, 2]], 2), [1])).toThrow('needs 2 utilities');
});
