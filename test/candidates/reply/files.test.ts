import { expect, test } from '@jest/globals';
import { applyReply } from '../../../candidates/apply.ts';
import { filePatch, toPatch } from '../../../candidates/patch/diff.ts';
import { sourceHash } from '../../../candidates/patch/hash.ts';
import { applied, members, toy, variable } from '../patch/toy-controller.ts';

const edited = { ...toy, code: toy.code.replace('kGain = 2', 'kGain = 5').replace('Window = 10', 'Window = 20') };
const patch = toPatch(toy, edited);
const plainDiff = patch.replace(/^diff.*\n---.*\n\+\+\+.*/, '--- bbr.c\t2026-01-01\n+++ mine.c\t2026-01-02');

test.each([
  ['a git diff', patch],
  ['a diff under prose that names a heading', `Gain: 3%\n---\nUPDATE VARIABLE \`kGain\`\n\n${patch}`],
  ['a mail', `Subject: [PATCH] Gain\n\n---\n bbr.c | 4 ++--\n\n${patch}-- \n2.39.5\n`],
  ['a plain diff', plainDiff],
  ['a fenced diff', `Try this:\n\n\`\`\`diff\n${patch}\`\`\`\n\n- It helps.`],
  ['a diff with a list after it', `${patch}\n- It helps.\n`],
  ['a diff in CRLF', patch.replaceAll('\n', '\r\n')],
  ['a diff with its spaces trimmed', patch.replace(/ +$/gm, '').trimEnd()],
  ['a diff with wrong numbers', `\`\`\`diff\n${patch.replace(/^@@.*/gm, '@@ -1,2 +1,3 @@')}\`\`\``],
  ['a diff with no numbers or names', patch.slice(patch.indexOf('@@')).replace(/^@@.*/gm, '@@')],
  ['a whole file', edited.code],
  ['a whole file with a comment like a heading', edited.code.replace('const', '// UPDATE VARIABLE `kOther`\nconst')],
  ['a whole file in a fence', `Here's the file:\n\`\`\`c\n${edited.code}\`\`\`\nDone.`],
  ['a whole file after a sentence', `Here is the file:\n\n${edited.code}\nThat is all.`],
  ['a whole file under a heading', `UPDATE VARIABLE \`kGain\`:\n\`\`\`c\n${edited.code}\`\`\``],
])('reads %s', async (_, reply) => {
  expect((await applied(reply)).sourceHash).toBe(sourceHash(edited));
});

test('adds members to a whole file or a diff, by a block or by the whole header', async () => {
  const header = toy.header.replace('Rate;', 'Rate;\n uint32_t Peak;');
  const file = `\`\`\`c\n${edited.code}\`\`\`\n`;
  const added = members('TOY', 'uint32_t Peak;');
  for (const reply of [added + file, added + patch, `${file}\`\`\`c\n${header}\`\`\``]) {
    expect((await applied(reply)).sourceHash).toBe(sourceHash({ ...edited, header }));
  }
});

test.each([
  ['another file', patch + filePatch('src/core/send.c', 'a\n', 'b\n'), /changes `src\/core\/send.c`/],
  ["another change to CMake's file", patch + filePatch('src/inc/CMakeLists.txt', 'a\n', 'a\nb\n'), /CMakeLists/],
  ['a renamed file', `diff --git a/x b/y\nsimilarity index 100%\n${patch}`, /renames/],
  ['other context', patch.replace('STEPS 4', 'STEPS 5'), /does not match/],
  ['context that fits twice', '@@\n {\n+    Added();\n', /several places/],
  ['two versions of a hunk', patch + patch.slice(patch.lastIndexOf('@@ -')).replace('= 20', '= 30'), /overlaps/],
  ['a cut diff', patch.slice(0, patch.lastIndexOf('+ ')), /cut off/],
  ['a cut file', edited.code.slice(0, -8), /cut off/],
  ['a file cut between functions', edited.code.slice(0, edited.code.lastIndexOf('void')), /lacks BbrCong.*cut off/],
  ['a file with a shortened body', edited.code.replace('return Toy->Rate;', '// unchanged'), /shortened/],
  [
    'a file with constants left out',
    edited.code.replace(/^const .*kSteps.*/m, '// other constants as before'),
    /lacks `kSteps`/,
  ],
])('rejects %s', async (_, reply, reason) => {
  expect(await applyReply(toy, reply)).toEqual({
    status: expect.stringMatching(/^unpa(rsed|tchable)$/),
    reason: expect.stringMatching(reason),
  });
});

const contextDiff = `*** bbr.c\t2026-01-01
--- mine.c\t2026-01-02
***************
*** 8,9 ****
! const uint32_t kGain = 2; // doubles
${'  '}
--- 8,9 ----
! const uint32_t kGain = 5; // doubles
${'  '}
*************** BbrCongestionControlInitialize(_In_ TOY*
*** 33,35 ****
  {
-     Toy->Window = 10;
  }
--- 33,35 ----
  {
+     Toy->Window = 20;
  }
`;
const contextHunk = '@@ -6,1 +6,1 @@\n #define STEPS 4\n';
const gain = variable('kGain', 'const uint32_t kGain = 5;');
const search = '<<<<<<< SEARCH\n    Toy->Window = 10;\n=======\n    Toy->Window = 20;\n>>>>>>> REPLACE\n';

test.each([
  ['a context diff', contextDiff],
  ['a quoted context diff with its spaces trimmed', contextDiff.replace(/^/gm, '> ').replace(/ +$/gm, '')],
  ['a last hunk with only context', patch + contextHunk],
  ['a copy in a folder of its writer called tests', patch.replace(/[ab]\/src\/core/g, '/home/me/tests')],
  ['a diff and a sentence that repeats it', `${patch}\nI replace \`Toy->Window = 10;\` with \`Toy->Window = 20;\`.`],
])('reads %s, and leaves nothing out', async (_, reply) => {
  expect(await applied(reply)).toMatchObject({ sourceHash: sourceHash(edited), reason: null });
});

test.each([
  ['a cut context diff', contextDiff.slice(0, -10), /context diff does not have the lines/],
  ['a context diff cut between hunks', contextDiff.slice(0, contextDiff.indexOf('*** 33')), /no hunk under it/],
  ['only context', contextHunk, /changes nothing/],
  ['a last hunk that may be cut', `${patch}@@\n #define STEPS 4\n`, /has no `\+` or `-` line. If the reply is cut/],
  ['an escaped diff', gain + patch.replaceAll('\n', '\\n'), /in place of line breaks/],
  ['a SEARCH block for a test of the same name', `src/test/bbr.c\n${search}`, /changes neither.*src\/test\/bbr.c/],
  ['the same after a sentence', `Now change the copy in src/test/bbr.c like this:\n${search}`, /is not the controller/],
  ['an update block for it', `src/test/bbr.c\n${gain}`, /is not the controller/],
  ['a whole file for it', `src/test/bbr.c\n\`\`\`c\n${edited.code}\`\`\``, /is not the controller/],
  ['a tool of the same name', `src/tools/bbr.c\n${search}`, /changes `src\/tools\/bbr.c`/],
  ['a replacement in words', `${gain}Also replace \`Toy->Window = 10;\` with \`Toy->Window = 20;\`.`, /words only/],
  ['a removal in words', `${gain}Finally, delete the line \`Toy->Window = 10;\`.`, /removal of .* words only/],
  ['an addition in words', `${gain}In \`ToyGetRate\`, also add \`Toy->Low = 0;\` at the top.`, /words only/],
  ['a misquoted removal beside a block', `${gain}@@ -23,1 +22,0 @@\n-    Window += kSteps[1];\n`, /does not match/],
  ['a script', `${gain}\`\`\`python\nopen('bbr.c', 'w').write(text)\n\`\`\``, /from a script/],
])('gives the true reason for %s', async (_, reply, reason) => {
  expect(await applyReply(toy, reply)).toEqual({
    status: expect.stringMatching(/^unpa(rsed|tchable)$/),
    reason: expect.stringMatching(reason),
  });
});
