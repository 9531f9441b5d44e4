import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { execa } from 'execa';
import { backends } from '../../evaluation/backends/index.ts';
import { implausibility } from '../../evaluation/capacity.ts';
import { compile } from '../../emulator/toolchain/compile.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';
import { environmentIn, root } from '../support/cli.js';
import { linkOf, measureAll, notify, builder } from '../support/links.ts';
import { hangingReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const link = linkOf([1, 0, 0]);
const runOnce = async (backend, controller) => (await measureAll(backends[backend], controller, [link]))[0];

describe('compiling', () => {
  test("a reply cannot read a host's file", async () => {
    const secret = join(scratch({ secret: 'the-secret-word' }), 'secret');
    for (const above of [`#include "${secret}"`, `__asm__(".incbin \\"${secret}\\"");`]) {
      const checked = await builder.reply(onSendReply('', above));
      expect(checked.status).toBe('refused');
      expect(checked.reason).not.toContain('the-secret-word');
    }
  });

  test('a reply cannot swamp the compiler', async () => {
    const macros = Array.from(
      { length: 12 },
      (_, level) => `#define M${level + 1} ${Array(8).fill(`M${level}`).join(' ')}`,
    );
    const checked = await builder.reply(
      onSendReply('Connection->Stats.Send.CongestionCount += M12 0;', ['#define M0 1+', ...macros].join('\n')),
    );
    expect(checked).toMatchObject({ status: 'refused', reason: expect.stringMatching(/swamps the compiler/) });
  });

  test.each([
    [
      'a constructor',
      '__attribute__((constructor)) static void Early(void) { CxPlatTimeUs64(); }',
      /section .*init_array/,
    ],
    ['a section of its own', '__attribute__((section("mine"))) int Mine = 1;', /section mine/],
    ['a variable among the code', '__attribute__((section(".text.mine"))) int Mine = 1;', /variables in .*text\.mine/],
    ['huge static data', 'char Huge[1 << 30];', /limit is 4 MB/],
  ])('%s is refused in the object, should it pass the source guard', async (_name, code, reason) => {
    const stock = await stockSource('bbr', notify);
    expect(await compile({ ...stock, code: `${stock.code}\n${code}` }, notify)).toEqual({
      status: 'refused',
      reason: expect.stringMatching(reason),
    });
  });
});

describe('linking', () => {
  test.each([
    ['an import of the C library', onSendReply('if (getenv("X")) return 1;'), 'refused', /getenv/],
    [
      "an import of MsQuic's",
      onSendReply('QuicConnResetIdleTimeout(Connection);'),
      'refused',
      /QuicConnResetIdleTimeout/,
    ],
    ["MsQuic's global state", onSendReply('MsQuicLib.Settings.PacingEnabled = 0;'), 'refused', /MsQuicLib/],
    ['an unknown name', onSendReply('Invented(Cc);'), 'uncompilable', /Invented/],
    [
      "a function in the place of MsQuic's",
      onSendReply('', 'uint64_t CxPlatTimeUs64(void) { return 1; }'),
      'refused',
      /defines CxPlatTimeUs64/,
    ],
    [
      "a function in the place of the C library's",
      onSendReply('', 'int puts(const char* Text) { return !Text; }'),
      'refused',
      /defines puts/,
    ],
  ])('%s', async (_name, reply, status, reason) => {
    expect(await builder.reply(reply)).toMatchObject({ status, reason: expect.stringMatching(reason) });
  });
});

describe.each(['virtual', 'realtime'])('running under %s', (backend) => {
  /** A controller that has got past every check of the build. */
  async function smuggled(statements) {
    const includes = ['fcntl', 'stdlib', 'unistd', 'sys/socket', 'sys/mman']
      .map((name) => `#include <${name}.h>\n`)
      .join('');
    const folder = scratch({ 'smuggled.c': `${includes}void ccforge_initialize(void) { ${statements} }` });
    await execa('gcc', ['-shared', '-fPIC', '-w', 'smuggled.c', '-o', 'smuggled.so'], { cwd: folder });
    return { sourceHash: 'smuggled', binary: readFileSync(join(folder, 'smuggled.so')) };
  }

  test('it cannot open a file', async () => {
    const path = join(scratch(), 'made');
    const { status } = await runOnce(backend, await smuggled(`open("${path}", O_CREAT | O_WRONLY, 0600); _exit(1);`));
    expect(status).toBe('crashed');
    expect(existsSync(path)).toBe(false);
  });

  test.each([
    ['open a socket', 'socket(AF_INET, SOCK_DGRAM, 0);'],
    ['start a process', 'if (!fork()) _exit(0);'],
    ['make memory executable', 'mmap(0, 4096, PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);'],
  ])('it cannot %s', async (_name, statements) => {
    expect((await runOnce(backend, await smuggled(`${statements} _exit(1);`))).reason).toMatch(/sandbox forbids/);
  });

  test('its environment is empty, and its memory limited', async () => {
    const probe =
      'extern char **environ; void *volatile block = malloc(1500000000); _exit(10 + (*environ != 0) + 2 * (block != 0));';
    expect((await runOnce(backend, await smuggled(probe))).reason).toMatch(/exit code 10$/);
  });

  test.each(['QuicConnIsClient', 'QuicConnIsServer'])('it is in charge where %s', async (end) => {
    const { reason } = await runOnce(
      backend,
      await builder.reply(onSendReply(`CXPLAT_FRE_ASSERT(!${end}(Connection));`)),
    );
    expect(reason).toMatch(/failed an assertion/);
  });

  test('a hang ends', async () => {
    expect((await runOnce(backend, await builder.reply(hangingReply))).status).toBe('hung');
  });

  test.each([
    ['settings', 'Connection->Settings.PacingEnabled = FALSE;'],
    ['flow control', 'Connection->Send.PeerMaxData += 1000;'],
  ])("changing the connection's %s is invalid", async (what, statements) => {
    expect(await runOnce(backend, await builder.reply(onSendReply(statements)))).toMatchObject({
      status: 'invalid',
      reason: `it changed the connection's ${what}`,
    });
  });

  test("forging the client's count is invalid", async () => {
    // The client's record is the connection's context, and its first word counts the bytes received.
    const forger = onSendReply(
      'if (QuicConnIsClient(Connection)) ((uint64_t*)Connection->ClientContext)[0] += 1000000;',
    );
    expect((await runOnce(backend, await builder.reply(forger))).reason).toMatch(/more bytes than the link delivered/);
  });
});

test('static variables belong to one end of one download', async () => {
  const statements = `static const void* Owner; static uint64_t Since;
    if (!Owner) { Owner = Cc; Since = CxPlatTimeUs64(); }
    CXPLAT_FRE_ASSERT(Owner == Cc && Since >= Connection->Stats.Timing.Start);`;
  const [measured] = await measureAll(backends.virtual, await builder.reply(onSendReply(statements)), [link], {
    downloads: 3,
    downloadS: 1,
    requestsS: 1,
  });
  expect(measured.status).toBe('ok');
});

test("figures beyond the trace are invalid, even if the link's count agrees", () => {
  const judge = (flow, planned = {}) =>
    implausibility(
      { scenario: { seconds: 10, rttMs: 100, flows: [planned] }, schedules: { down: link.schedule } },
      {
        link: { deliveredBytes: 1e9 },
        flows: [{ receivedBytes: 0, elapsedUs: 1e7, requests: 0, sliceBytes: [], ...flow }],
      },
    )?.reason;
  expect(judge({ receivedBytes: 4_900_000 })).toBeUndefined();
  expect(judge({ receivedBytes: 5_200_000 })).toMatch(/above the trace's capacity/);
  expect(judge({ receivedBytes: 1000, elapsedUs: 1e6 })).toMatch(/timed short/);
  expect(judge({ requests: 5, medianLatencyUs: 50_000 })).toMatch(/below the round-trip time/);
  expect(judge({ receivedBytes: 1000, elapsedUs: 1e6 }, { startS: 9 })).toBeUndefined();
  expect(judge({ receivedBytes: 1000, sliceBytes: [600, 600] })).toMatch(/share counts bytes that never came/);
  const responses = { requests: 5, receivedBytes: 2_500_000, medianLatencyUs: 1_200_000 };
  const sized = { responseBytes: 500_000 };
  expect(judge(responses, sized)).toBeUndefined();
  expect(judge({ ...responses, requests: 6 }, sized)).toMatch(/responses that never came/);
  expect(judge({ ...responses, medianLatencyUs: 500_000 }, sized)).toMatch(/faster than the trace allows/);
  expect(judge({ ...responses, p90LatencyUs: 1_100_000 }, sized)).toMatch(/out of order/);
});

test('without seccomp it refuses to run, unless the user opts out by name', async () => {
  const folder = scratch({ 'steady.txt': '0 2\n1 2\n' });
  await execa(
    'gcc',
    ['-Wall', '-Wextra', '-Werror', join(root, 'test/emulator/without-seccomp.c'), '-o', 'without-seccomp'],
    { cwd: folder },
  );
  const args = ['node', join(root, 'dist/cli/main.js'), 'eval', 'stock', '--traces', 'steady.txt', '--json'];
  const evaluate = (env) =>
    execa('./without-seccomp', args, { cwd: folder, env: environmentIn(folder, env), extendEnv: false, reject: false });
  expect(await evaluate({})).toMatchObject({
    exitCode: 1,
    stdout: '',
    stderr: expect.stringContaining('CCFORGE_NO_SECCOMP=1'),
  });
  expect(await evaluate({ CCFORGE_NO_SECCOMP: '1' })).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining('"status":"ok"'),
  });
});
