import { expect, test } from '@jest/globals';
import { execaSync } from 'execa';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromPatch, toPatch } from '../../../candidates/patch/diff.ts';
import { exportPatch } from '../../../candidates/patch/export.ts';
import { scratch } from '../../support/scratch.ts';
import { applied, getWindow, plainReply, toy, update } from './toy-controller.ts';

const cmake = 'add_library(base_link INTERFACE)\n';
const tree = () =>
  scratch({ 'src/core/bbr.c': toy.code, 'src/core/bbr.h': toy.header, 'src/inc/CMakeLists.txt': cmake });

function gitApply(patch) {
  const cwd = tree();
  execaSync('git', ['apply'], { cwd, input: patch });
  const read = (file) => readFileSync(join(cwd, 'src/core', file), 'utf8');
  return { source: { ...toy, code: read('bbr.c'), header: read('bbr.h') }, cmake: read('../inc/CMakeLists.txt') };
}

test('equal sources give an empty patch', () => {
  expect(toPatch(toy, { ...toy })).toBe('');
  expect(fromPatch(toy, '')).toEqual(toy);
});

test.each([
  ['both files', { code: toy.code.replace('= 10', '= 20'), header: `// New\n${toy.header}` }],
  ['no last newline', { code: toy.code.trimEnd() }],
  ['too much for a shortest diff', { code: Array.from({ length: 1600 }, (_, index) => `int a${index};`).join('\n') }],
])('git and fromPatch both apply a change to %s', (_, change) => {
  const source = { ...toy, ...change };
  expect(gitApply(toPatch(toy, source)).source).toEqual(source);
  expect(fromPatch(toy, toPatch(toy, source))).toEqual(source);
});

test('a patch for another stock is an error', () => {
  const patch = toPatch(toy, { ...toy, code: toy.code.replace('= 10', '= 20') });
  expect(() => fromPatch({ ...toy, code: 'int a;\n' }, patch)).toThrow(/another version/);
});

test('an export leaves the build alone unless it needs the maths library', async () => {
  const { source } = await applied(plainReply);
  expect(await exportPatch(toy, source, tree())).toBe(toPatch(toy, source));
});

test('an export links the maths library, and reads back to the same hash', async () => {
  const { source, sourceHash } = await applied(update('ToyGetWindow', getWindow('return sqrt(Toy->Rate);')));
  const patch = await exportPatch(toy, source, tree());
  expect(gitApply(patch)).toEqual({
    source,
    cmake: expect.stringMatching(/if\(NOT WIN32\)\s+.*base_link INTERFACE m\)/),
  });
  expect((await applied(patch)).sourceHash).toBe(sourceHash);
});
