import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { seededRandom } from '../../../statistics/random.ts';
import { screeners } from '../../../statistics/screeners/index.ts';
import { rehearse } from '../../../statistics/screeners/rehearse.ts';
import { dot, equalShares } from '../../../statistics/vectors.ts';
import { checkProperty } from '../../support/property.ts';
import { mean, syntheticUtilities, times } from '../../support/synthetic-utilities.js';

const cell = fc.oneof(
  fc.constantFrom(0, 0.3, -11),
  fc.integer({ min: -1e6, max: 1e6 }).map((value) => value / 1e6),
);
const contests = fc.integer({ min: 1, max: 24 }).chain((width) => {
  const sized = (item) => fc.array(item, { minLength: width, maxLength: width });
  const row = fc.oneof(
    sized(cell),
    cell.map((value) => times(width, () => value)),
  );
  const shares = sized(fc.nat(3))
    .filter((parts) => parts.some(Boolean))
    .map((parts) => parts.map((part) => part / mean(parts) / width));
  return fc.record({
    contest: fc.record({
      pilots: fc.array(row, { maxLength: 5 }),
      earlier: fc.array(row, { maxLength: 3 }),
      weights: shares,
      conditionsEach: fc.integer({ min: 1, max: 25 }),
      places: fc.integer({ min: 1, max: 8 }),
    }),
    entrants: fc.array(fc.record({ row, failsInHeat: fc.nat(12) }), { maxLength: 30, size: 'max' }),
    otherShares: shares,
  });
});

function run(screener, contest, entrants) {
  const rivals = contest.pilots.map((row) => dot(row, contest.weights));
  const screening = screener(contest, entrants.length, rivals);
  const heats = [];
  let step = screening.next();
  while (!step.done) {
    const { conditions, entrants: field } = step.value;
    const results = field
      .map((index) => entrants[index])
      .map(({ row, failsInHeat }) => (failsInHeat === heats.length ? null : conditions.map((column) => row[column])));
    heats.push(step.value);
    step = screening.next(results);
  }
  return { heats, estimate: step.value };
}

describe.each(Object.entries(screeners))('%s', (_, screener) => {
  test('any contest gets heats within the rules, and an estimate for all who did not fail', () => {
    const property = fc.property(contests, ({ contest, entrants, otherShares }) => {
      const { heats, estimate } = run(screener, contest, entrants);
      expect(run(screener, contest, entrants).heats).toEqual(heats);
      expect(heats[0]).toEqual({ ...run(screener, contest, []).heats[0], entrants: [...entrants.keys()] });
      expect(heats.length).toBeLessThanOrEqual(3);
      expect(heats.every((heat, index) => heat.conditions.length * (index ? heat.entrants.length : 1) > 0)).toBe(true);

      const cells = heats.flatMap((heat) => heat.entrants.flatMap((e) => heat.conditions.map((c) => `${e} ${c}`)));
      expect(new Set(cells).size).toBe(cells.length);
      expect(cells.length).toBeLessThanOrEqual(entrants.length * contest.conditionsEach);

      const failed = entrants.map(({ failsInHeat }, index) => heats[failsInHeat]?.entrants.includes(index) ?? false);
      const ranOn = (heat, number) => heat.entrants.some((index) => entrants[index].failsInHeat < number);
      expect(heats.some(ranOn)).toBe(false);
      for (const shares of [contest.weights, otherShares]) {
        const kinds = estimate(shares).map((value) => (value === null ? null : Number.isFinite(value)));
        expect(kinds).toEqual(failed.map((fails) => (fails ? null : true)));
      }
      if (contest.conditionsEach < contest.weights.filter(Boolean).length) return;
      expect(estimate(contest.weights)).toEqual(
        entrants.map(({ row }, index) => (failed[index] ? null : expect.closeTo(dot(row, contest.weights), 8))),
      );
    });
    checkProperty(property, 200);
  });

  test("one domain's weights find that domain's specialist", () => {
    const random = seededRandom('domains');
    const rowOf = (first, second) => times(60, (column) => (column < 30 ? first : second) + 0.02 * random());
    const pilots = times(12, () => rowOf(random() - 0.5, random() - 0.5));
    const rows = [rowOf(0.6, -0.6), rowOf(-0.6, 0.6), ...times(40, () => rowOf(0.3 * random(), 0.3 * random()))];
    const weights = equalShares(60);
    const contest = { pilots, earlier: [], weights, conditionsEach: 10, places: 3 };
    const { estimate } = rehearse(screener, contest, rows, []);
    for (const domain of [0, 1]) {
      const estimates = estimate(times(60, (column) => (Math.floor(column / 30) === domain ? 1 / 30 : 0)));
      expect(estimates.indexOf(Math.max(...estimates))).toBe(domain);
      expect(Math.abs(estimates[domain] - 0.61)).toBeLessThan(0.2);
    }
  });

  test('conditions of no weight are not measured', () => {
    const rows = syntheticUtilities(60, 40, 0.7, seededRandom('aim'));
    const weights = times(40, (column) => (column % 2) / 20);
    const contest = { pilots: rows.slice(0, 10), earlier: [], weights, conditionsEach: 8, places: 3 };
    const measured = rehearse(screener, contest, rows.slice(10), []).heats.flatMap(({ conditions }) => conditions);
    expect(measured.filter((column) => weights[column] === 0)).toEqual([]);
    expect(measured.length).toBeGreaterThanOrEqual(8);
  });
});
