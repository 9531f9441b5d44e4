import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { filePatch } from '../../candidates/patch/diff.ts';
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
    findings: [],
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

test('what an ok reply leaves out is in the verdict of check, and in a notice of eval', async () => {
  const reply = constantReply('kCwndGain', '300') + filePatch('docs/Gains.md', 'a\n', 'b\n');
  const ccforge = ccforgeIn(scratch({ 'pr.md': reply, 'link.csv': 'seconds,mbps\n0,5\n1,5\n2,5\n' }));
  const [[verdict], checked, evaluated] = await Promise.all([
    jsonOf(ccforge('check', 'pr.md', '--json')),
    ccforge('check', 'pr.md'),
    ccforge('eval', 'pr.md', '--traces', 'link.csv', '--queue-bytes', '50000'),
  ]);
  expect(verdict).toMatchObject({ status: 'ok', reason: expect.stringMatching(/^Left out.*docs\/Gains\.md/) });
  expect(checked.stdout).toBe(`pr.md: ok (${verdict.sourceHash.slice(0, 16)}): ${verdict.reason}\n`);
  expect(evaluated.stderr).toContain(`pr.md: ${verdict.reason}`);
});

test('a reason names what the writer wrote, and the target that the reply fits', async () => {
  const files = {
    'printf.md': onSendReply('printf("sent\\n"); // puts'),
    'fprintf.md': onSendReply('fprintf((FILE*)Cc, "sent\\n");'),
    'atoi.md': onSendReply('if (atoi((char*)Cc)) return 0;'),
    'sscanf.md': onSendReply('if (sscanf((char*)Cc, "a")) return 0;'),
    'cubic.md': '```diff\n-#define TEN_TIMES_BETA_CUBIC 7\n+#define TEN_TIMES_BETA_CUBIC 8\n```\n',
  };
  const verdicts = await jsonOf(ccforgeIn(scratch(files))('check', ...Object.keys(files), '--json'));
  expect(verdicts.map(({ reason }) => reason)).toEqual(
    ['uses printf,', 'uses fprintf,', 'uses atoi,', 'uses sscanf,', '--target cubic'].map((text) =>
      expect.stringContaining(text),
    ),
  );
});

testWithShared.each(['replies', 'replies/cases'])('the files of %s get their verdicts', async (folder) => {
  const table = readFileSync(sharedPath(`${folder}/expected.tsv`), 'utf8');
  const rows = parse(table, { columns: true, delimiter: '\t', relax_column_count: true, quote: false });
  const check = (flags, ...files) =>
    jsonOf(ccforgeIn(scratch())('check', '--json', ...flags.split(' ').filter(Boolean), ...files.map(sharedPath)));
  const [clean] = await check('', 'replies/forms/clean.md');
  const wrong = [];
  for (const flags of new Set(rows.map((row) => row.flags ?? ''))) {
    const expected = rows.filter((row) => (row.flags ?? '') === flags);
    const verdicts = await check(flags, ...expected.map(({ file }) => `${folder}/${file}`));
    expect(verdicts).toHaveLength(expected.length);
    for (const [index, { verdict, says = '' }] of expected.entries()) {
      const { status, reason, sourceHash } = verdicts[index];
      const allows = (each) => (each === 'same' ? status === 'ok' && sourceHash === clean.sourceHash : each === status);
      if (!verdict.split('|').some(allows) || !(reason ?? '').includes(says)) wrong.push(verdicts[index]);
    }
  }
  expect(wrong).toEqual([]);
});

test('a missing patch is not called a reply', async () => {
  const { exitCode, stderr } = await ccforgeIn(scratch())('check', 'gone.patch');
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('The file gone.patch does not exist')]);
});

test.each(['check', 'eval'])('the help of %s lists the forms of a reply', async (command) => {
  const help = (await ccforgeIn(scratch())(command, '--help')).stdout.replace(/\s+/g, ' ');
  expect(help).toMatch(/update blocks, a diff.*SEARCH\/REPLACE.*Begin Patch.*edit tool.*whole bbr.c.*JSON/);
});
