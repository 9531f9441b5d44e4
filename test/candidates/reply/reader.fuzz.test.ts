import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { applyReply } from '../../../candidates/apply.ts';
import { toPatch } from '../../../candidates/patch/diff.ts';
import { checkProperty } from '../../support/property.ts';
import { applied, change, plainReply, toy } from '../patch/toy-controller.ts';

const scraps = [
  ...'{}()[];,=#"\'`\\*\n\r\0…',
  ...[
    '```',
    '```c\n',
    '\n~~~\n',
    '/*',
    '*/',
    '//',
    '...',
    '<think>',
    '</think>',
    '\n@@ -1 +1 @@\n',
    '\n--- a\n+++ b\n',
  ],
  ...[
    '\n#if 1\n',
    '\n#endif\n',
    '\n#define ',
    '\n#undef ',
    '\n#include ',
    '\n#\n',
    'typedef ',
    'struct ',
    'enum ',
    'TOY',
  ],
  ...[
    '\nUPDATE FUNCTION ',
    '\nADD MEMBER TO `TOY`\n',
    '\nADD MEMBER TO `PHASE`\n',
    '_In_',
    'kGain',
    '// rest unchanged\n',
  ],
];
const scrap = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...scraps) },
  fc.string({ unit: 'binary', maxLength: 4 }),
);
const damage = fc.record({ at: fc.nat(1000), removed: fc.nat(12), added: fc.array(scrap, { maxLength: 3 }) });
const samples = [plainReply, toy.code, toPatch(toy, { ...toy, code: toy.code.replace('= 10', '= 20') }), ''];

test('a damaged reply of any form gets a verdict', () =>
  checkProperty(
    fc.asyncProperty(fc.constantFrom(...samples), fc.array(damage, { maxLength: 8 }), async (sample, damages) => {
      const reply = damages.reduce((text, { at, removed, added }) => {
        const start = at % (text.length + 1);
        return text.slice(0, start) + added.join('') + text.slice(start + removed);
      }, sample);
      const result = await applyReply(toy, reply);
      expect(result.status === 'ok' ? result.sourceHash : result.reason).toMatch(/^\P{Cc}{10,500}$/u);
    }),
    500,
  ));

const style = fc.record({
  before: fc.constantFrom('', '### ', '1. ', '- **', '**'),
  after: fc.constantFrom('', ':', ':**', ' (new):'),
  quote: fc.constantFrom('`', '', '"'),
  fence: fc.constantFrom('```', '````', '~~~'),
  language: fc.constantFrom('', 'c', 'cpp'),
  indent: fc.constantFrom('', '   ', '> '),
  prose: fc.constantFrom('', "It's simple; see below.\n", '```\nw = 3 * x\n```\n', '<think>\nint a;\n</think>\n'),
});
const blocks = [
  ['ADD MEMBER TO', 'TOY', change.member],
  ['UPDATE VARIABLE', 'kGain', change.constant],
  ['UPDATE FUNCTION', 'ToyGetWindow', change.function],
];

test('style and order do not change the result', async () => {
  const { sourceHash } = await applied(plainReply);
  const order = fc.shuffledSubarray(blocks, { minLength: 3 });
  await checkProperty(
    fc.asyncProperty(order, fc.tuple(style, style, style), async (ordered, styles) => {
      const written = ordered.map(([verb, name, code], index) => {
        const { before, after, quote, fence, language, indent, prose } = styles[index];
        const fenced = `${fence}${language}\n${code}\n${fence}`.replace(/^/gm, indent);
        return `${prose}${before}${verb} ${quote}${name}${quote}${after}\n${prose}${fenced}\n\n`;
      });
      expect((await applied(written.join(''))).sourceHash).toBe(sourceHash);
    }),
  );
});
