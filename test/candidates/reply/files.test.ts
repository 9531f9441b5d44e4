import { expect, test } from '@jest/globals';
import { applyReply } from '../../../candidates/apply.ts';
import { filePatch, toPatch } from '../../../candidates/patch/diff.ts';
import { sourceHash } from '../../../candidates/patch/hash.ts';
import { applied, members, toy } from '../patch/toy-controller.ts';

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
