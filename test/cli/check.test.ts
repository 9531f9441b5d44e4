import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { constantReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';
import { sharedPath, testWithShared } from '../support/shared.ts';

test('every file gets a verdict with a reason, and comments do not change the hash', async () => {
  const files = {
    'plain.md': constantReply('kCwndGain', '300'),
    'commented.md': constantReply('kCwndGain', '/* less */  300'),
    'maths.md': onSendReply('if (pow(Cc->Bbr.CwndGain, 1.5) < 0) return 0;'),
    'prose.md': 'No change.',
    'typo.md': onSendReply('Cc->Bbr.Invented++;'),
  };
  const [plain, commented, maths, prose, typo] = await jsonOf(
    ccforgeIn(scratch(files))('check', ...Object.keys(files), '--json'),
  );
  expect(plain).toEqual({
    file: 'plain.md',
    status: 'ok',
    reason: null,
    sourceHash: expect.stringMatching(/^[\da-f]{64}$/),
  });
  expect(commented.sourceHash).toBe(plain.sourceHash);
  expect(maths.status).toBe('ok');
  expect(prose).toMatchObject({ status: 'unparsed', sourceHash: null });
  expect(typo).toMatchObject({
    status: 'uncompilable',
    reason: expect.stringMatching(/^bbr\.c:\d+:\d+: error: .*Invented/),
  });
});

test('a missing file fails the command, after the others have their verdicts', async () => {
  const { exitCode, stdout, stderr } = await ccforgeIn(scratch({ 'prose.md': 'No.' }))(
    'check',
    'absent.md',
    'prose.md',
  );
  expect([exitCode, stdout, stderr]).toEqual([
    1,
    expect.stringMatching(/^prose.md: unparsed/),
    expect.stringContaining('absent.md'),
  ]);
});

testWithShared('the reference replies get their verdicts', async () => {
  const expected = readFileSync(sharedPath('replies/expected.tsv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  const verdicts = await jsonOf(
    ccforgeIn(scratch())('check', '--json', ...expected.map(([file]) => sharedPath(`replies/${file}`))),
  );
  const clean = verdicts.find(({ file }) => file.endsWith('forms/clean.md'));
  const wrong = expected.filter(([, verdict], index) => {
    const { status, sourceHash } = verdicts[index];
    return verdict === 'same'
      ? status !== 'ok' || sourceHash !== clean.sourceHash
      : !verdict.split('|').includes(status);
  });
  expect(wrong).toEqual([]);
});
