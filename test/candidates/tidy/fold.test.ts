import { beforeAll, expect, test } from '@jest/globals';
import { loadParser } from '../../../candidates/patch/parser.ts';
import { foldArithmetic } from '../../../candidates/tidy/fold.ts';
import { namesOf } from '../../../candidates/tidy/names.ts';

beforeAll(loadParser);

const opening = `#define UNIT 256
const uint32_t kGain = UNIT * 2;
void Caller(uint32_t Bytes) { Edited(Bytes, Bytes, Unknown, 1, 1, 1, 1); }
void Edited(uint32_t U32, uint64_t Passed32, uint64_t U64, int32_t I32, double Real, uint16_t U16, uint64_t Least) {
Least = UINT64_MAX;
`;

function folded(statement, keepsValues) {
  const source = { target: 'bbr', header: '', code: `${opening}${statement}\n}\n` };
  const names = namesOf(source, () => undefined);
  return foldArithmetic(source.code, { names, before: opening, keepsValues }).slice(opening.length, -3);
}

test.each([
  ['U32 = (kGain * 4LL / 4) * 1LL / 3;', 'U32 = kGain / 3;'],
  ['U32 = (UNIT * 2885 / 1000 + 1) * 5LL / 8;', 'U32 = UNIT * 1801 / 1000;'],
  ['U32 = (142 * 1000) * 5LL / 8;', 'U32 = 88750;'],
  ['U64 = (24ULL * 1000 * 1000) * 7LL / 4;', 'U64 = 42ULL * 1000 * 1000;'],
  ['U32 = (S_TO_US(10)) * 5LL / 8;', 'U32 = MS_TO_US(6250);'],
  ['U64 = U64 * 6LL / 16;', 'U64 = U64 * 3 / 8;'],
  ['U64 = (U64 + 1) * 4LL / 4;', 'U64 = U64 + 1;'],
  ['U64 = 7 * ((U64 + 1) * 1LL);', 'U64 = 7 * (U64 + 1);'],
  ['U32 = ((U32) / 4) / 2;', 'U32 = U32 / 8;'],
  ['U32 = (U32 * U16) * 2LL;', 'U32 = U32 * U16 * 2;'],
  ['U32 += ((uint32_t) Passed32) * 81LL / 40;', 'U32 += (uint32_t)(Passed32 * 81 / 40);'],
  ['U32 = CXPLAT_MIN((uint64_t)(U32), (uint64_t)(U16));', 'U32 = CXPLAT_MIN(U32, U16);'],
  ['U32 = CXPLAT_MIN((uint64_t)(U32), (uint64_t)(U64));', 'U32 = (uint32_t)CXPLAT_MIN(U32, U64);'],
  ['if (U64 < (uint64_t)(U32 * 3LL / 2)) return;', 'if (U64 < (uint64_t)U32 * 3 / 2) return;'],
  ['Real = Real * 3LL / 4;', 'Real = Real * 3 / 4;'],
])('%s becomes %s', (before, after) => {
  expect(folded(before, true)).toBe(after);
});

test.each([
  ['a product that needs 64 bits', 'U32 = U32 * 6LL / 16;', 'U32 = (uint32_t)((uint64_t)U32 * 3 / 8);'],
  ['a sign', 'I32 = I32 * 3LL / 4;', 'I32 = (int64_t)I32 * 3 / 4;'],
  ['a negative difference', 'if (U32 - U32 * 3LL / 2 < 0) return;', 'if (U32 - (int64_t)U32 * 3 / 2 < 0) return;'],
  ['each rounding', 'U64 = (U64 * 3LL / 4) * 5LL / 8;', 'U64 = U64 * 3 / 4 * 5 / 8;'],
  ['a truncation', 'U64 = ((uint32_t)U64) * 3LL / 2;', 'U64 = (uint64_t)(uint32_t)U64 * 3 / 2;'],
  ['an overflow before the suffix', 'U64 = (U32 * 9 / 4) * 3LL;', 'U64 = (uint64_t)(U32 * 9 / 4) * 3;'],
  ['the overflow of a largest value', 'U64 = Least * 6LL / 4;', 'U64 = Least * 6 / 4;'],
  ['a constant that widens a product', 'U64 = U32 * (kGain * 3LL / 2);', 'U64 = U32 * ((uint64_t)kGain * 3 / 2);'],
  ['what it has no type for', 'U32 = Unknown * 3LL / 4;', 'U32 = Unknown * 3LL / 4;'],
  ["an author's own numbers", 'U64 = (uint64_t)U32 * 90 / 100 / 8;', 'U64 = (uint64_t)U32 * 90 / 100 / 8;'],
])('it keeps %s', (_, before, after) => {
  expect(folded(before, true)).toBe(after);
});

test("a mutation's factor joins the one before it", () => {
  const twice = 'U32 = ((uint32_t)((uint64_t)U32 * 5 / 4)) * 3LL / 2;';
  expect(folded(twice, false)).toBe('U32 = (uint32_t)((uint64_t)U32 * 15 / 8);');
  expect(folded('U32 = ((uint32_t)((uint64_t)U32 * 2)) / 2 * 1LL;', false)).toBe('U32 = U32;');
});
