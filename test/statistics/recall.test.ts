import { expect, test } from '@jest/globals';
import { recallCurves } from '../../statistics/index.ts';
import { seededRandom } from '../../statistics/random.ts';
import { savedShare } from '../../statistics/recall.ts';
import { times } from '../support/synthetic-utilities.js';

// Only the last condition tells the candidates apart, and the first has the most varied bandwidth.
const random = seededRandom('recall');
const utilities = times(60, () => [...times(9, () => 0.001 * random()), random()]);
const study = { utilities, pilots: 20, conditionCounts: [1], rateVariances: times(10, (column) => 10 - column) };
const atTen = (changes) =>
  Object.fromEntries(
    recallCurves({ ...study, ...changes }).map(({ method, points }) => [
      method,
      points.find((p) => p.confirmed === 10),
    ]),
  );

test('each method finds the top as often as it measures the telling condition', () => {
  const points = atTen({});
  expect(points.greedy).toMatchObject({ recall: 1, utilityLost: 0, bestLost: 0, packetsSaved: null });
  expect(points.race.recall).toBe(1);
  expect(points.random.recall).toBeLessThan(0.6);
  expect(points['bw-var'].utilityLost).toBeGreaterThan(0.01);
  expect(atTen({ rateVariances: times(10, (column) => column) })['bw-var'].recall).toBe(1);
  expect(atTen({ rateVariances: undefined })).not.toHaveProperty('bw-var');
});

test('the top is that of the weighted mean', () => {
  expect(atTen({ weights: times(10, (column) => Number(column === 0)) })['bw-var'].recall).toBe(1);
});

test('pilots, screening and confirmation all count as spent', () => {
  const { greedy } = atTen({ packets: [...times(9, () => 1), 11] });
  expect(greedy.evaluationsSaved).toBeCloseTo(1 - (30 * 10 + 40) / 600, 12);
  expect(greedy.packetsSaved).toBeCloseTo(1 - (30 * 20 + 40 * 11) / 1200, 12);
});

test("the paper's settings save the paper's 79.2%", () => {
  const heat = { conditions: times(20, Number), entrants: times(626, Number) };
  expect(savedShare(Array(408).fill(1), [heat], 100 + 20, 726)).toBeCloseTo(0.792, 3);
});

test('a small matrix has a smaller top, and every curve ends by confirming all', () => {
  const curves = recallCurves({ ...study, pilots: 53, conditionCounts: [20, 30] });
  const ends = curves.map(({ conditions, top, points }) => [conditions, top, points.at(-1).confirmed]);
  expect(ends).toEqual(times(4, () => [10, 3, 7]));
  expect(() => recallCurves({ ...study, pilots: 59 })).toThrow('at least 2 candidates');
});
