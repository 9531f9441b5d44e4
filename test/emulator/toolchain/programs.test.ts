import { expect, test } from '@jest/globals';
import { execa } from 'execa';
import { program } from '../../../emulator/toolchain/programs.ts';

test("the sanitized emulator loads at a fixed address, which no randomisation can move onto the sanitizer's heap", async () => {
  const { path } = await program('sanitized', () => {});
  const { stdout } = await execa('readelf', ['--file-header', path], { env: { LC_ALL: 'C' } });
  expect(stdout).toMatch(/Type:\s+EXEC /);
});
