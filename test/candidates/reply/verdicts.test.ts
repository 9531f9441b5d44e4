import { expect, test } from '@jest/globals';
import { applyReply, maxReplyBytes } from '../../../candidates/apply.ts';
import { block, change, getWindow, members, plainReply, toy, update, variable } from '../patch/toy-controller.ts';

const withBody = (body) => update('ToyGetWindow', getWindow(body));
const getRate = 'uint64_t ToyGetRate(TOY* Toy) { return 1; }';

test.each([
  ['nothing', ' \n', 'unparsed', /empty/],
  ['only words', 'I would update the gain; shall I?', 'unparsed', /no update block/],
  ['code with no heading', '```c\nuint32_t Peak;\n```', 'unparsed', /no heading/],
  ['only reasoning', `<think>\n${plainReply}</think>`, 'unparsed', /no answer/],
  ['reasoning that never ends', `<think>\n${plainReply}`, 'unparsed', /cut off inside its reasoning/],
  ['a cut in a body', plainReply.slice(0, -15), 'unparsed', /cut off.*ToyGetWindow/],
  ['a cut in a signature', plainReply.slice(0, plainReply.indexOf('(_In_')), 'unparsed', /cut off/],
  ['a cut in a number', 'UPDATE VARIABLE `kGain`:\n```c\nconst uint32_t kGain = 2', 'unparsed', /cut off/],
  ['a cut after a heading', `${plainReply}UPDATE FUNCTION \`ToyGetRate\`:\n\`\`\`c\n`, 'unparsed', /cut off/],
  ['a cut in a name', `${plainReply}UPDATE FUNCTION \`ToyGetR`, 'unparsed', /cut off/],
  ['a cut in a heading', `${plainReply}**UPDATE FUNC`, 'unparsed', /cut off/],
  ['a cut in a second version', plainReply + plainReply.slice(0, -15), 'unparsed', /cut off/],
  ['a missing brace', withBody('if (Toy) {\n return 1;'), 'unparsed', /closing brace/],
  ['a remark for a block', plainReply + update('ToyGetRate', '// same as before'), 'unparsed', /shortened/],
  ['another function', update('ToyGetWindow', getRate), 'unpatchable', /names `ToyGetWindow`.*defines `ToyGetRate`/],
  ['another function, later', plainReply + update('ToyGetWindow', getRate), 'unpatchable', /defines `ToyGetRate`/],
  ['another function, in plain words', block('Update function ToyGetWindow', getRate), 'unpatchable', /ToyGetRate/],
  [
    'swapped headings',
    update('ToyGetRate', change.function) + update('ToyGetWindow', getRate),
    'unpatchable',
    /heading names/,
  ],
  ['another constant', variable('kSteps', change.constant), 'unpatchable', /names `kSteps`.*defines `kGain`/],
  [
    'one of two functions',
    block('UPDATE FUNCTIONS `ToyGetRate`, `ToyGetWindow`:', getRate),
    'unpatchable',
    /ToyGetWindow/,
  ],
  ['statements alone', update('ToyGetWindow', 'Toy->Window = 1;\nreturn 2;'), 'unpatchable', /not a whole definition/],
  [
    'a prototype alone',
    update('ToyGetRate', 'uint64_t ToyGetRate(TOY* Toy);'),
    'unpatchable',
    /not a whole definition/,
  ],
  [
    'a diff of lines that are not there',
    update('ToyGetWindow', '-   Up();\n+   Down();'),
    'unpatchable',
    /no line `Up\(\);`/,
  ],
  [
    'a misspelt function',
    withBody('return 1;').replaceAll('Window', 'Windows'),
    'unpatchable',
    /nearest is ToyGetWindow/,
  ],
  ['an unknown struct', members('PATH', change.member), 'unpatchable', /no struct `PATH`.*TOY/],
  ['half of a declaration', members('TOY', 'uint64_t Low;'), 'unpatchable', /only part of `uint32_t Low, High;`/],
  ['too many bytes', 'é'.repeat(maxReplyBytes / 2 + 1), 'unparsed', /limit/],
  ['too many headings', variable('kGain', change.constant).repeat(301), 'unparsed', /more than 300 headings/],
  ['too many declarations', variable('kGain', 'int a;'.repeat(1001)), 'unparsed', /more than 1000/],
])('says what is wrong with %s', async (_, reply, status, reason) => {
  expect(await applyReply(toy, reply)).toEqual({ status, reason: expect.stringMatching(reason) });
});

const first = 'uint32_t Window = Toy->Window * kGain;';
const bound = 'if (Window > Toy->High) {\n Window = Toy->High;\n }';
const last = 'Window += kSteps[0];\n return Window;';

test.each([
  `${first}\n ...\n return Window;`,
  `${first}\n …\n return Window;`,
  `${first}\n // ...\n return Window;`,
  `${first}\n /* ... bound it ... */\n return Window;`,
  `${first}\n // [... existing code]\n return Window;`,
  `${first}\n // (checks omitted for brevity)\n return Window;`,
  `${first}\n // existing code remains the same\n return Window;`,
  `${first}\n // The rest of the function is as it was\n`,
  `${first}\n // rest unchanged\n`,
  `${first} // rest of the code as before\n`,
  `// Keep the original window logic here\n return Toy->Window / 2;`,
  `${first}\n if (Window > Toy->High) { /* unchanged */ }\n ${last}`,
])('finds the shortening in %j', async (body) => {
  expect(await applyReply(toy, withBody(body))).toEqual({
    status: 'unpatchable',
    reason: expect.stringMatching(/shortened/),
  });
});

test('finds a shortened table', async () => {
  const reply = variable('kSteps', 'const uint32_t kSteps[STEPS] = {\n 6, 2,\n // remaining values unchanged\n};');
  expect((await applyReply(toy, reply)).reason).toMatch(/`kSteps` is shortened/);
});

test.each([
  `uint32_t Window = Toy->Low;\n // The rest of the function is unchanged\n ${bound}\n ${last}`,
  `// Existing logic (unchanged)\n ${first}\n ${bound}\n return Window + 1;`,
  `${first}\n // Same as before\n if (Window >= Toy->High) {\n Window = Toy->High;\n }\n ${last}`,
  `${first}\n // Steps of 1, 2, 4, ...\n return Window;`,
  `${first}\n // ...and hand it back.\n return Window;`,
  `${first}\n // The rest of the window stays unchanged until the next round.\n return Window;`,
  `${first}\n if (Window) {\n // The gain remains the same.\n }\n return Window; // unchanged`,
  `switch (Toy->Low) { case 1 ... 3: return sizeof("..."); }\n return 0;`,
])('sees no shortening in %j', async (body) => {
  expect(await applyReply(toy, withBody(body))).toMatchObject({ status: 'ok' });
});

test("keeps a terminal's escapes and long text out of a reason", async () => {
  const { reason } = await applyReply(toy, withBody(`return 1; \u001b[2J ${'x'.repeat(5000)}`));
  expect(reason).not.toContain('\u001b');
  expect(reason.length).toBeLessThan(200);
});
