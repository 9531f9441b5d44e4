import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { applyReply } from '../../../candidates/apply.ts';
import { fromPatch, toPatch } from '../../../candidates/patch/diff.ts';
import { checkProperty } from '../../support/property.ts';
import { applied, block, members, toy, update, variable } from './toy-controller.ts';

const text = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 40, size: 'max' });

test('fromPatch undoes toPatch on any two texts', () => {
  const file = text(['\n', '\n', '\r', 'a', 'b', ' ', '-- ', '++ ', '@@', '\\', '\u2028', '\f']);
  const source = fc.record({ target: fc.constant('bbr'), code: file, header: file });
  checkProperty(
    fc.property(source, source, (stock, changed) => {
      expect(fromPatch(stock, toPatch(stock, changed))).toEqual({ ...changed });
    }),
    300,
  );
});

// In valid C a constant uses no function, and none depends on itself.
const constants = ['1', 'PHASE_HOLD', 'NEW', 'STEPS', 'kNew', 'kGain'];
const calls = ['Helper(0)', 'ToyGetRate(0)', 'sqrt(2)'];
const remark = fc.constantFrom('', ' // }', ' /* { */', '\n// "');
const definition = fc.tuple(fc.nat(), remark).chain(([draw, end]) => {
  const any = [...constants, ...calls][draw % 9];
  const below = (name) => constants[draw % constants.indexOf(name)];
  return fc.constantFrom(
    ...['ToyGetWindow', 'ToyGetRate'].map((name) => update(name, `int ${name}(TOY* Toy) { return ${any}; }${end}`)),
    block('ADD FUNCTION `Helper`:', `static int Helper(int N) { return ${any}; }${end}`),
    ...['kGain', 'kNew'].map((name) => variable(name, `const int ${name} = ${below(name)};${end}`)),
    ...['NEW', 'STEPS'].map((name) => variable(name, `#define ${name} (${below(name)})${end}`)),
    members('TOY', `int Extra[${below('kNew')}];${end}`),
  );
});
const reply = fc.array(definition, { minLength: 1, maxLength: 5 }).map((blocks) => blocks.join(''));

test('any line of replies applies, and its diff from the start reads back to the same hash', () =>
  checkProperty(
    fc.asyncProperty(fc.array(reply, { minLength: 1, maxLength: 3 }), async (replies) => {
      let result = { source: toy };
      for (const each of replies) result = await applied(each, result.source);
      const readBack = await applyReply(toy, toPatch(toy, result.source));
      expect(readBack).toMatchObject({ status: 'ok', sourceHash: result.sourceHash });
    }),
  ));
