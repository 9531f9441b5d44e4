import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { mostFailedGates, shortlistOf } from '../../../search/requirements/first-checks.ts';
import { inBreedingOrder, standingOf } from '../../../search/requirements/ranking.ts';
import { checkProperty } from '../../support/property.ts';

const breach = (size, rulesOut = true) => ({ size, rulesOut });
const judged = (id, utility, ...breaches) => ({ id, utility, breaches });

test('no utility buys off a breach, and of those ruled out the one that breaks least stands highest', () => {
  const all = [
    judged('sound', 0.1),
    judged('in doubt', 0.11, breach(0.5, false)),
    judged('poor', -50),
    judged('nearly', 0.2, breach(1)),
    judged('nearly, and poorer', 0.1, breach(1)),
    judged('twice', 20, breach(0.6), breach(0.6)),
  ];
  expect(all.toReversed().sort((a, b) => standingOf(b) - standingOf(a))).toEqual(all);
});

test('parents are the best that can win and the most promising, in turns', () => {
  const all = [judged('a', 0.02), judged('b', 0.01), judged('bold', 0.5, breach(2)), judged('wild', 0.6, breach(20))];
  expect(inBreedingOrder(all)).toEqual(['a', 'bold', 'b', 'wild']);
});

test('the first 2N in that order hold the N best by standing, which is what lets the others wait', () => {
  const breaches = fc.array(fc.record({ size: fc.integer({ min: 1, max: 9 }), rulesOut: fc.boolean() }), {
    maxLength: 2,
  });
  checkProperty(
    fc.property(fc.array(fc.record({ utility: fc.integer({ min: -5, max: 5 }), breaches })), (field) => {
      const all = field.map((each, id) => ({ id, ...each }));
      const order = inBreedingOrder(all);
      expect(order).toHaveLength(all.length);
      const best = all.toSorted((a, b) => standingOf(b) - standingOf(a));
      expect(best.filter(({ id }, place) => !order.slice(0, 2 * place + 1).includes(id))).toEqual([]);
    }),
  );
});

test('the shortlist goes by estimate where nothing is checked, and has no candidate without one', () => {
  const shortlist = (checked) => shortlistOf(['a', 'b', 'c', 'd'], [0.1, null, 0.3, 0.2], new Map(checked), 2);
  expect(shortlist([])).toEqual(['c', 'd']);
  expect(shortlist([['c', [breach(9)]]])).toEqual(['d', 'a']);
});

test('gates are tried by the share of failures among the candidates that met them, and a new one first', () => {
  const gates = Object.entries({ never: 0, once: 0, often: 0, older: 1, newest: 2 }).map(([name, round]) => ({
    name,
    round,
  }));
  const failing = (round, ...names) => ({ round, breaches: names.map((name) => ({ name })) });
  const histories = [failing(0, 'often'), failing(0, 'often', 'once'), failing(1, 'often', 'older'), failing(1)];
  expect(mostFailedGates(gates, histories).map((index) => gates[index].name)).toEqual([
    'newest',
    'often',
    'older',
    'once',
  ]);
});
