import { expect, test } from '@jest/globals';
import { applyReply } from '../../../candidates/apply.ts';
import { sourceHash } from '../../../candidates/patch/hash.ts';
import { editsOf, locate, setsUpState, withEdits, without } from '../../../candidates/variation/edits.ts';
import { readReply } from '../../../candidates/builder.ts';
import { replyPaths } from '../../../proposers/saved/folder.ts';
import { stockSource } from '../../../emulator/toolchain/msquic.ts';
import { sharedPath, testWithShared } from '../../support/shared.ts';
import { atEndOf, member, patched } from '../patched.ts';
import { changed, debt, lowGain, stock } from './sources.ts';

const source = changed(...debt, lowGain);
const edits = editsOf(stock, source);

test('an edit keeps its brackets and its comments, and says where it is', () => {
  expect(edits.map((edit) => Object.values(locate(stock, edit)).join(' '))).toEqual([
    '3 + int Debt;',
    '1 + const uint32_t kGain = UNIT * 9 / 8;',
    '12 + if (S->Debt > 30) { S->Window += kGain; }',
    '17 + S->Debt += S->Window / 4;',
  ]);
  expect(withEdits(stock, edits)).toEqual(source);
  expect(withEdits(stock, [edits[2]])).toEqual(changed(debt[1]));
});

test('a removal shows what it removes', () => {
  const [edit] = editsOf(stock, changed(['    S->Window /= 2;\n', '']));
  expect(locate(stock, edit)).toEqual({ line: 17, code: '- S->Window /= 2;' });
});

test('comments and layout are no edits', () => {
  expect(editsOf(stock, changed(['// Grows', '/* It\n   grows */ //'], ['+= kGain', '+=\n kGain']))).toEqual([]);
});

test('the users of a name go with its declaration, and not the other way', () => {
  expect(withEdits(stock, without(edits, [edits[0]]))).toEqual(changed(lowGain));
  expect(withEdits(stock, without(edits, [edits[2]]))).toEqual(changed(debt[0], debt[2], lowGain));
});

testWithShared("a model's rewrite is stock with its edits", async () => {
  const bbr = await stockSource('bbr', () => {});
  for (const path of replyPaths(sharedPath('replies/model-written'))) {
    const applied = await applyReply(bbr, readReply(path));
    expect(sourceHash(withEdits(bbr, editsOf(bbr, applied.source)))).toBe(applied.sourceHash);
  }
});

test("only the lines that set the patch's own state in Initialize and Reset are kept from stripping", async () => {
  const source = await patched([
    member('int Debt;'),
    atEndOf('CongestionControlOnDataLost', 'Bbr->Debt++;'),
    [/Bbr->SendQuantum = 0;/, 'Bbr->SendQuantum = 1;'],
    atEndOf('CongestionControlReset', 'Bbr->Debt = 0;'),
    atEndOf('CongestionControlInitialize', 'Bbr->Debt = 1;'),
  ]);
  const bbr = await patched([]);
  const kept = editsOf(bbr, source).filter((edit) => setsUpState(bbr, edit));
  expect(kept.map((edit) => locate(bbr, edit).code)).toEqual(['+ Bbr->Debt = 0;', '+ Bbr->Debt = 1;']);
});
