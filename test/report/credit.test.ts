import { expect, test } from '@jest/globals';
import { toPatch } from '../../candidates/patch/diff.ts';
import { creditAmong } from '../../report/credit.ts';
import { crossingNote } from '../../search/refine/drafts.ts';

const sourceOf = (a, b, c) => ({
  target: 'bbr',
  header: '',
  code: `int a = ${a};\nint x;\nint b = ${b};\nint y;\nint c = ${c};\n`,
});
const stock = sourceOf(1, 1, 1);
const step = (id, parent, origin, confirmed, values, text = '') => {
  return { id, parent, origin, confirmed, text, patch: toPatch(stock, sourceOf(...values)) };
};
const candidates = [
  step('a1', 'stock', 0, 0.3, ['f(2)', 1, 1]),
  step('b2', 'a1', 0, 0.35, ['f(2)', 'g(2)', 1]),
  step('c3', 'stock', 1, 0.1, [1, 1, 'h(2)']),
  step('d4', 'b2', 'crossing', 0.4, ['f(2)', 'g(2)', 'h(2)'], crossingNote('c3')),
  step('e5', 'd4', 'polish', 0.5, ['f(3)', 'g(2)', 'h(2)']),
  step('f6', 'a1', 'polish', 0.5, ['f(2)', 7, 1]),
  step('a7', 'a1', 0, 0.5, ['f(9)', 1, 1]),
];
const find = async (id) => candidates.find((each) => each.id === id);
const lineOf = async (id) => (id === 'stock' ? [] : [await find(id), ...(await lineOf((await find(id)).parent))]);

test.each([
  ['an early edit, though polish has turned its number', 'e5', [0.3, 0.05, 0.1], 'a1', 1],
  ['the latest reply, where its edit is worth most', 'e5', [0.1, 0.3, 0.1], 'b2', 3],
  ["a crossing's mate, which is not among the parents", 'e5', [0.1, null, 0.3], 'c3', 5],
  ['the next edit, where polish made the best one', 'f6', [0.1, 0.3], 'a1', 1],
  ['the reply that last rewrote the edit', 'a7', [0.5], 'a7', 1],
  ['the step that gained most, where no edit was measured', 'e5', null, 'a1', undefined],
])('the credit goes to %s', async (_, id, values, author, line) => {
  const worths = values?.map((worth, index) => ({ file: 'bbr.c', line: 1 + 2 * index, worth }));
  const [best, ...parents] = await lineOf(id);
  const credit = await creditAmong([{ ...best, worths }, ...parents], stock, find);
  expect([credit.author.id, credit.edit?.line]).toEqual([author, line]);
});
