import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { scratch } from '../support/scratch.ts';

test('a machine that has built the emulator lacks nothing', async () => {
  const findings = await jsonOf(ccforgeIn(scratch())('doctor', '--build', '--json'));
  expect(findings.filter(({ status }) => status === 'missing')).toEqual([]);
  expect(findings.at(-1)).toMatchObject({ check: 'emulator', status: 'ok' });
});

test('each missing tool is named with the command that installs it', async () => {
  const folder = scratch();
  symlinkSync(process.execPath, join(folder, 'node'));
  const { exitCode, stdout } = await ccforgeIn(folder, { PATH: folder })('doctor');
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/gcc +missing +sudo apt-get install build-essential/);
  expect(stdout).toMatch(/mahimahi +optional .*apt-get install mahimahi/);
});
