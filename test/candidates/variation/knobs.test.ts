import { beforeAll, expect, test } from '@jest/globals';
import { loadParser } from '../../../candidates/patch/parser.ts';
import { knobsOf, withKnobs } from '../../../candidates/variation/knobs.ts';
import { changed, debt, stock } from './sources.ts';

beforeAll(loadParser);

const turnedAll = (source, factor) => withKnobs(source, new Map(knobsOf(stock, source).map((knob) => [knob, factor])));

test('constants in use, the initial window and the numbers of changed code are turned, and nothing else', () => {
  expect(turnedAll(changed(...debt), 1.5)).toEqual(
    changed(
      ...debt,
      ['5 / 4', '15LL / 8'],
      ['Packets;', 'Packets * 3 / 2;'],
      ['> 30', '> 45'],
      ['Window / 4', 'Window * 3LL / 8'],
    ),
  );
});

test('turning again changes the same factors, and adds none', () => {
  const twice = turnedAll(turnedAll(stock, 1.5), 2);
  expect(twice).toEqual(
    changed(
      ['5 / 4', '15LL / 4'],
      ['Settings->InitialWindowPackets;', '(uint64_t)Settings->InitialWindowPackets * 3;'],
    ),
  );
  expect(knobsOf(stock, twice).map(({ value }) => value)).toEqual([3.75, 3]);
});

test("a comparison with an array's bound stays", () => {
  const array = ['int Window;', 'int Window;\n    int Ring[16];'];
  const loop = (most) => ['S->Window /= 2;', `for (int i = 0; i < 16 && i <= 15; i++) S->Ring[i] = i > ${most};`];
  expect(turnedAll(changed(array, loop(4)), 2).code).toContain(loop(8)[1]);
});

test.each([
  ['0.5f', 1.5, '0.75f'],
  ['2.0', 2, '4.0'],
  ['3', 1.1, '4'],
  ['2', 0.1, '1'],
  ['Table[3] + (Bits >> 4) % 8 + 1', 2, 'Table[3] + (Bits >> 4) % 8 + 1'],
])('%s by %s is %s', (number, factor, expected) => {
  expect(turnedAll(changed(['/= 2', `= ${number}`]), factor).code).toContain(`S->Window = ${expected};`);
});
