import { expect, test } from '@jest/globals';
import { crossed } from '../../../candidates/variation/cross.ts';
import { editsOf, withEdits } from '../../../candidates/variation/edits.ts';
import { seededRandom } from '../../../statistics/random.ts';
import { changed, debt, lowGain, stock } from './sources.ts';

function childrenOf(own, other, inherited = []) {
  const edits = [own, other, inherited].map((pairs) => editsOf(stock, changed(...pairs)));
  const children = Array.from({ length: 30 }, (_, seed) => crossed(...edits, seededRandom(seed)));
  return new Set(children.map((child) => child && withEdits(stock, child)));
}

test("a child takes some of the other's ideas, each of them whole", () => {
  const own = ['= 7', '= 8'];
  const children = [
    [own, lowGain],
    [own, ...debt],
    [own, lowGain, ...debt],
  ].map((pairs) => changed(...pairs));
  expect(new Set([...childrenOf([own], [...debt, lowGain])].map(JSON.stringify))).toEqual(
    new Set(children.map(JSON.stringify)),
  );
});

test("where the two clash, the other's edit stands, and nothing is declared twice", () => {
  const otherDebt = [debt[0], ['S->Window /= 2;', 'S->Debt++;']];
  for (const child of childrenOf(debt, otherDebt)) expect(child).toEqual(changed(...otherDebt, debt[1]));
});

test('what the other inherited is not passed on', () => {
  for (const child of childrenOf([], [...debt, lowGain], debt)) expect(child).toEqual(changed(lowGain));
});

test('a parent with no idea of its own gives no child', () => {
  expect([...childrenOf([...debt, lowGain], [lowGain])]).toEqual([null]);
});
