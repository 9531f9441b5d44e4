import { beforeAll, expect, test } from '@jest/globals';
import { loadParser } from '../../../candidates/patch/parser.ts';
import { withTrueComments } from '../../../candidates/tidy/comments.ts';
import { namesOf } from '../../../candidates/tidy/names.ts';

beforeAll(loadParser);

const stock = `const uint32_t kUp = 289; // 2/ln(2)
const uint32_t kDown = 35; // 1/kUp
const uint32_t kCap = 64 * 1024; /* 64k */
const uint32_t kBytes = 1200; // bytes

//
// The factor from RFC 8312. It is in tenths.
//
#define BETA 7

void Send() {
    Burst = Window >> 2; // At most a quarter.
}
`;

function mended(...pairs) {
  const code = pairs.reduce((text, [old, now]) => text.replace(old, now), stock);
  const names = namesOf({ code, header: '' }, () => undefined);
  return { code, after: withTrueComments(stock, code, names) };
}

test("stock's comments on a changed value are put right or removed, and the others stay", () => {
  const { after } = mended(['289', '300'], ['64 *', '96 *'], ['1200', '900'], ['BETA 7', 'BETA 8'], ['>> 2', '>> 3']);
  expect(after).toBe(`const uint32_t kUp = 300;
const uint32_t kDown = 35;
const uint32_t kCap = 96 * 1024; /* 96k */
const uint32_t kBytes = 900; // bytes

//
// It is in tenths.
//
#define BETA 8

void Send() {
    Burst = Window >> 3;
}
`);
});

test.each([
  ['Burst = Burst * 91 / 100; // Keep 85% of it', 'Burst = Burst * 91 / 100;'],
  ['// Wait (200 ms) for the queue.\n    Wait = 88750;', '// Wait for the queue.\n    Wait = 88750;'],
  ['// Give up half of it.\n    Burst = Burst * 37 / 64;', 'Burst = Burst * 37 / 64;'],
  ['Burst = Burst * 85 / 100; // Cut by 15%', null],
  ['// Wait for 200 ms, as section 4.2 says.\n    Wait = 200 * 1000;', null],
  ['Burst -= Burst >> 3; // Decay by 1/8', null],
  ['Burst = Burst * BETA / 10; // 0.7x', null],
])("the patch's own comment must fit its numbers: %s", (added, expected) => {
  const { code, after } = mended(['quarter.\n', `quarter.\n    ${added}\n`]);
  expect(after).toBe(code.replace(added, expected ?? added));
});
