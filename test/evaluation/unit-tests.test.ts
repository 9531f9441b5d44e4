import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { execa } from 'execa';
import { stockSource } from '../../emulator/toolchain/msquic.ts';
import { missingTestTool } from '../../evaluation/unit-tests/runner.ts';
import { runUnitTests } from '../../evaluation/unit-tests/unit-tests.ts';
import { fork } from '../support/checkout.ts';
import { root } from '../support/cli.js';
import { scratch } from '../support/scratch.ts';

const testWithGoogleTest = (await missingTestTool()) ? test.skip : test;
const stock = await stockSource('bbr', () => {});

// The pinned version has no tests of its controllers. A fork that only adds some shares its build.
const tests = `#include "precomp.h"
#include <gtest/gtest.h>
extern "C" uint8_t BbrCongestionControlGetExemptions(const QUIC_CONGESTION_CONTROL *);
static uint8_t exemptionsAfter(uint8_t count) {
  static QUIC_CONNECTION connection;
  connection.CongestionControl.Bbr.Exemptions = count;
  return BbrCongestionControlGetExemptions(&connection.CongestionControl);
}
TEST(Exemptions, One) { ASSERT_EQ(exemptionsAfter(1), 1); }
TEST(Exemptions, Two) { ASSERT_EQ(exemptionsAfter(2), 2); }
TEST(Exemptions, Three) { ASSERT_EQ(exemptionsAfter(3), 3); }
TEST(Exemptions, Four) { ASSERT_EQ(exemptionsAfter(4), 4); }
TEST(Exemptions, StockFails) { ASSERT_EQ(exemptionsAfter(5), 0); }
`;
const msquic = await fork();
mkdirSync(join(msquic, 'src/core/unittest'), { recursive: true });
writeFileSync(join(msquic, 'src/core/unittest/BbrTest.cpp'), tests);

/** In a process of its own, since a process keeps to one MsQuic. */
async function resultFor(changes, env = {}) {
  const script = `import { runUnitTests } from './dist/evaluation/unit-tests/unit-tests.js';
    console.log(JSON.stringify(await runUnitTests(JSON.parse(process.env.SOURCE), () => {})));`;
  const options = {
    cwd: root,
    env: { CCFORGE_MSQUIC: msquic, SOURCE: JSON.stringify({ ...stock, ...changes }), ...env },
  };
  return JSON.parse((await execa(process.execPath, ['--input-type=module', '-e', script], options)).stdout);
}

test('the pinned version has no tests to run', async () => expect(await runUnitTests(stock, () => {})).toBeNull());

testWithGoogleTest('stock passes, and a test that it fails is not counted', async () => {
  expect(await resultFor({})).toEqual({ file: 'BbrTest.cpp', status: 'passed', reason: null, total: 4, failed: [] });
});

testWithGoogleTest('a test that crashes or hangs hides none of the others', async () => {
  const body = `if (Cc->Bbr.Exemptions == 1) return *(volatile uint8_t*)8;
    while (*(const volatile uint8_t*)&Cc->Bbr.Exemptions == 2) {}
    return Cc->Bbr.Exemptions == 3 ? 9 : Cc->Bbr.Exemptions;`;
  const { failed } = await resultFor({ code: stock.code.replace('return Cc->Bbr.Exemptions;', body) });
  expect(failed).toEqual([
    { name: 'Exemptions.One', reason: expect.stringContaining('SIGSEGV') },
    { name: 'Exemptions.Two', reason: expect.stringContaining('CPU time') },
    { name: 'Exemptions.Three', reason: expect.stringMatching(/^line 11: Expected equality/) },
  ]);
});

testWithGoogleTest('what a header does in C++ alone runs inside the sandbox too', async () => {
  const path = join(scratch(), 'written');
  const header = `${stock.header}\n#ifdef __cplusplus\nstatic void* Opened = fopen("${path}", "w");\n#endif\n`;
  const { failed } = await resultFor({ header });
  expect(failed.map(({ reason }) => reason)).toEqual(Array(4).fill(expect.stringContaining('SIGSYS')));
  expect(existsSync(path)).toBe(false);
});

testWithGoogleTest('a patch that takes away what the tests call does not build with them', async () => {
  const code = stock.code.replaceAll('BbrCongestionControlGetExemptions', 'BbrExemptions');
  expect(await resultFor({ code })).toMatchObject({
    status: 'unbuildable',
    reason: expect.stringContaining('GetExemptions'),
  });
});

test('without g++, the command that installs it is named', async () => {
  expect(await resultFor({}, { PATH: scratch() })).toMatchObject({
    status: 'skipped',
    reason: expect.stringContaining('apt-get install g++'),
  });
});
