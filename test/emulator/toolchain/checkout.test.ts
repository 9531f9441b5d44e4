import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { make, prepareBuild } from '../../../emulator/toolchain/make.ts';
import { fork } from '../../support/checkout.ts';
import { ccforgeIn, jsonOf } from '../../support/cli.js';
import { scratch } from '../../support/scratch.ts';

/** With a cache of its own, in which nothing slow can be found ready. */
function ccforgeOn(msquic, files = {}) {
  const folder = scratch(files);
  return ccforgeIn(folder, { CCFORGE_MSQUIC: msquic, XDG_CACHE_HOME: folder });
}

async function refusalOf(msquic) {
  const { exitCode, stderr } = await ccforgeOn(msquic, { 'steady.txt': '1\n' })(
    'eval',
    'stock',
    '--traces',
    'steady.txt',
  );
  expect(exitCode).toBe(1);
  expect(stderr).not.toMatch(/Building|Fetching|doctor/);
  return stderr;
}

test('a version that lacks a file is refused by its number', async () => {
  const old = await fork(['inc/msquic.ver', 'VER_MINOR 5', 'VER_MINOR 4']);
  rmSync(join(old, 'src/platform/tls_quictls.c'));
  expect(await refusalOf(old)).toMatch(/MsQuic 2\.4\.1, .*it has no src\/platform\/tls_quictls\.c/);
  expect(await refusalOf(scratch())).toContain('which has no src/core');
});

test.each([
  [
    'another signature',
    /conflicting types for .CxPlatSocketDelete/,
    [['inc/quic_datapath.h', /CxPlatSocketDelete\(/, '$&int How,']],
  ],
  [
    'a call that the emulator lacks',
    /its core calls CxPlatSocketTune,/,
    [
      ['platform/datapath_xplat.c', /$/, 'void\nCxPlatSocketTune(void) {}\n'],
      ['core/binding.c', /$/, 'void Tune(void) { CxPlatSocketTune(); }\n'],
    ],
  ],
  [
    'a call past the guard',
    /cannot guard/,
    [['core/congestion_control.h', /Cc->QuicCongestionControlReset/, '(void)0, $&']],
  ],
])('a platform with %s is refused before anything slow is built', async (_, reason, edits) => {
  const refusal = await refusalOf(await fork(...edits));
  expect(refusal).toMatch(/MsQuic 2\.5\.1, .* cannot be used/);
  expect(refusal).toMatch(reason);
});

test("doctor names a fork's version, and a candidate may call what the fork's own controller does", async () => {
  const msquic = await fork(
    ['inc/msquic.ver', 'VER_PATCH 1', 'VER_PATCH 77'],
    ['core/bbr.c', /Cc->Bbr\.Exemptions = \w+;/, '$& QuicRangeReset(NULL);'],
  );
  const ccforge = ccforgeOn(msquic);
  const findings = await jsonOf(ccforge('doctor', '--json'));
  expect(findings).toContainEqual({
    check: 'msquic',
    status: 'ok',
    detail: expect.stringMatching(/^2\.5\.77, with the hash/),
  });
  expect(await jsonOf(ccforge('check', join(msquic, 'src/core/bbr.c'), '--json'))).toMatchObject([{ status: 'ok' }]);
});

async function shortCutsOn(...edits) {
  const folder = scratch();
  await prepareBuild(folder, { msquic: await fork(...edits) });
  await make(folder, ['short-cuts']);
  return (file) => readFileSync(join(folder, file), 'utf8');
}

test('every short cut fits the pinned version', async () => {
  const read = await shortCutsOn();
  expect(read('left-out')).toBe('');
  expect(read('core/loss_detection.c')).toMatch(/note_lost[^]*may_hold_lost/);
});

test('a short cut that matches in part, or does not compile, is left out whole', async () => {
  const read = await shortCutsOn(
    ['core/loss_detection.c', /LastLostPacket/g, 'Newest'],
    ['core/recv_buffer.c', /$/, 'void Copy(void* To, void* From) { CxPlatCopyMemory(To, From, 1); }\n'],
  );
  expect(read('left-out')).toBe('lost_filter\nno_receive_copy\n');
  for (const file of ['core/loss_detection.c', 'core/recv_buffer.c']) expect(read(file)).not.toMatch(/tuned|note_lost/);
  expect(read('core/stream_send.c')).toContain('no_send_copy.h');
});
