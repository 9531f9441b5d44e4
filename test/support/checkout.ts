import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from '@jest/globals';
import { pinnedFolder } from '../../emulator/toolchain/msquic.ts';
import { scratch } from './scratch.ts';

/** A checkout of another version of MsQuic, if the developer has named one. */
export const checkout = process.env.CCFORGE_TEST_MSQUIC;
export const testWithCheckout = checkout ? test : test.skip;

/** A copy of the pinned MsQuic with no submodules. Each edit is a file under src/, a pattern and its replacement. */
export async function fork(...edits) {
  const folder = scratch();
  for (const part of ['core', 'inc', 'platform']) {
    cpSync(join(await pinnedFolder(() => {}), 'src', part), join(folder, 'src', part), { recursive: true });
  }
  for (const [file, pattern, replacement] of edits) {
    const path = join(folder, 'src', file);
    const before = readFileSync(path, 'utf8');
    const after = before.replace(pattern, replacement);
    if (after === before) throw new Error(`${file} has no ${pattern}`);
    writeFileSync(path, after);
  }
  return folder;
}
