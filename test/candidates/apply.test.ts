import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { applyReply } from '../../candidates/apply.ts';
import { exportPatch } from '../../candidates/patch/export.ts';
import { msquicFolder, stockSource } from '../../emulator/toolchain/msquic.ts';
import { sharedPath, testWithShared } from '../support/shared.ts';
import { applied, update } from './patch/toy-controller.ts';

const quiet = () => {};

test.each(['bbr', 'cubic'])("stock %s's own file passes through untouched", async (target) => {
  const stock = await stockSource(target, quiet);
  expect((await applied(stock.code, stock)).source).toEqual(stock);
});

test("one target's file is not taken for the other's", async () => {
  const [bbr, cubic] = [await stockSource('bbr', quiet), await stockSource('cubic', quiet)];
  expect(await applyReply(bbr, cubic.code)).toEqual({
    status: 'unpatchable',
    reason: expect.stringContaining('bbr.c'),
  });
});

test("an export of a change to Cubic reads back, with MsQuic's own CMake file", async () => {
  const stock = await stockSource('cubic', quiet);
  const { source, sourceHash } = await applied(
    update('CubeRoot', 'uint32_t CubeRoot(uint32_t N) { return cbrt(N); }'),
    stock,
  );
  const patch = await exportPatch(stock, source, await msquicFolder(quiet));
  expect(patch).toContain('+++ b/src/inc/CMakeLists.txt');
  expect((await applied(patch, stock)).sourceHash).toBe(sourceHash);
});

testWithShared('the reference replies get their verdicts, and their exports read back', async () => {
  const [stock, folder] = [await stockSource('bbr', quiet), await msquicFolder(quiet)];
  const read = (file) => readFileSync(sharedPath(`replies/${file}`), 'utf8');
  const clean = await applied(read('forms/clean.md'), stock);
  const rows = read('expected.tsv').trim().split('\n').slice(1);
  const laterVerdicts = [];
  for (const [file, verdict] of rows.map((row) => row.split('\t'))) {
    const result = await applyReply(stock, read(file));
    if (verdict === 'same') expect([file, result.sourceHash]).toEqual([file, clean.sourceHash]);
    else if (result.status !== 'ok') expect(verdict.split('|')).toContain(result.status);
    else if (verdict !== 'ok') laterVerdicts.push(file);
    else
      expect((await applied(await exportPatch(stock, result.source, folder), stock)).sourceHash).toBe(
        result.sourceHash,
      );
  }
  // Only the compiler and the object file can tell these.
  expect(laterVerdicts).toEqual(['forms/calls-getenv.md', 'forms/undeclared-member.md']);
});

test('an exported patch of many changed lines still leaves the unchanged ones out', async () => {
  const stock = await stockSource('bbr', quiet);
  const source = { ...stock, code: stock.code + '// A line.\n'.repeat(2000) };
  const patch = await exportPatch(stock, source, await msquicFolder(quiet));
  expect(patch.match(/^-(?!--)/gm)).toBeNull();
  expect(patch.match(/^\+\/\/ A line/gm)).toHaveLength(2000);
});
