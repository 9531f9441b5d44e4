import { expect, test } from '@jest/globals';
import { measurementVersion, toolchain, toolchainMismatch } from '../../../emulator/toolchain/identity.ts';

test("a campaign is tied to the compiler, MsQuic's source and the declared version, and to no text of the emulator", async () => {
  const own = await toolchain(() => {});
  const controls = { compiler: own.compiler, msquic: `msquic, with the hash ${own.msquicId}`, measurementVersion };
  const mismatch = (change) => toolchainMismatch('c', { ...controls, ...change }, { ...own, buildId: 'edited' });
  expect(mismatch({ toolchainId: 'as the release hashed it' })).toBeUndefined();
  expect(mismatch({ compiler: 'gcc 9.1.0 x64' })).toContain(`with gcc 9.1.0 x64, and this host has ${own.compiler}`);
  expect(mismatch({ msquic: 'fork, with the hash abc' })).toContain('with MsQuic abc');
  expect(mismatch({ measurementVersion: 99 })).toContain("version 99 of ccforge's measurement");
});
