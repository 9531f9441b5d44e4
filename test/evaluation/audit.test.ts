import { beforeAll, describe, expect, test } from '@jest/globals';
import { execaSync } from 'execa';
import { instrumentWraps, wrapWarnings } from '../../candidates/patch/wraps.ts';
import { audit } from '../../evaluation/audit.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';
import { program } from '../../emulator/toolchain/programs.ts';
import { loadTraceSet } from '../../traces/load.ts';
import { scratch } from '../support/scratch.ts';

describe('audit', () => {
  const notify = () => {};
  const [trace] = loadTraceSet({ domain: 'slow', scale: 1, synthetic: { count: 1, meanMbps: 1 } }, 1, notify);
  const { name, domain, recording, scheduleHash, schedule } = trace;
  const condition = { trace: name, domain, recording, scheduleHash, rttMs: 100, queueBytes: 12_000 };
  const auditOf = (source, base = stock) =>
    audit(base, source, [condition], { schedules: new Map([[scheduleHash, schedule]]), seed: 1, notify });
  let stock;
  beforeAll(async () => {
    stock = await stockSource('bbr', notify);
    await program('sanitized', notify);
  }, 600_000);

  /** Stock with one more line, which runs at every acknowledgement, and with a member array. */
  function candidate(statements) {
    const code = stock.code.replace(/^BbrCongestionControlOnDataAcknowledged\([^{]*\{\s+.*\n/m, `$&${statements}\n`);
    const header = stock.header.replace(/\} QUIC_CONGESTION_CONTROL_BBR;/, 'uint32_t Samples[4], Spare;\n$&');
    return { source: { ...stock, code, header }, line: code.split('\n').indexOf(statements) + 1 };
  }

  test('stock is clean', async () => {
    expect(await auditOf(stock)).toEqual({ finding: null, warnings: [] });
  });

  test.each([
    [
      'a write past a stack array',
      'char Bytes[4]; char* volatile At = Bytes; At[4] = 1;',
      /^AddressSanitizer: stack-buffer-overflow$/,
    ],
    ['an index past a member array', 'Bbr->Samples[Bbr->Spare++ % 5] += 1;', /^bbr.c:LINE:.*index 4 out of bounds/],
    [
      'a signed overflow',
      'int Big = INT32_MAX; Bbr->Spare = Big + (int)AckEvent->NumRetransmittableBytes;',
      /^bbr.c:LINE:.*signed integer overflow/,
    ],
    ['a shift by the whole width', 'Bbr->Samples[0] = 1u << Bbr->Spare++;', /^bbr.c:LINE:.*shift exponent 32/],
  ])('%s is a finding', async (_name, statements, pattern) => {
    const { source, line } = candidate(statements);
    const { finding, warnings } = await auditOf(source);
    expect(finding).toMatch(new RegExp(pattern.source.replace('LINE', line)));
    expect(warnings).toEqual([]);
  });

  const wrapping = 'Bbr->Spare -= AckEvent->NumRetransmittableBytes;';

  test('a wrap on an added line is a warning and no finding', async () => {
    const { source, line } = candidate(wrapping);
    const warnings = [`bbr.c:${line}: unsigned wrap-around in \`${wrapping}\``];
    expect(await auditOf(source)).toEqual({ finding: null, warnings });
  });

  test('a wrap that stock already has is no warning', async () => {
    const { source } = candidate(`${wrapping}\nBbr->Samples[0] += 1;`);
    expect(await auditOf(source, candidate(wrapping).source)).toEqual({ finding: null, warnings: [] });
  });
});

describe('watching for wraps', () => {
  const sourceOf = (code) => ({ target: 'bbr', code, header: '' });
  // The lines that must be reported are those that end with this comment.
  const sample = `#include <stdint.h>
#include <stdio.h>
#define LEAST(a, b) ((a) < (b) ? (a) : (b))
#define GAIN 5 / 4
#define ALIAS GAIN
#define TWICE(x) x * 2
#define FIRST(s) ((s).items[0])
#define _In_
#define SHOW(value) printf("%d %Lg\\n", __LINE__, (long double)(value))
typedef long Wide;
struct state { uint32_t items[2 + 2]; uint8_t small; unsigned bits : 1 + 2; uint64_t wide : 40; _Bool flag; };
static uint32_t calls = 1 - 1;
static struct state *touch(_In_ struct state *s) { calls++; return s; }
int main(void) {
  uint32_t zero = 0, one = 1, most = UINT32_MAX, index = 0; /* é */
  register uint64_t big = UINT64_MAX;
  int minus = -1;
  struct state s = {.items = {[1 + 1] = 7}}, *p = &s;
  for (int round = 0; round < 3; round++) SHOW(zero - one); // wraps
  SHOW(most + one); // wraps
  SHOW(most * 2 / 2); // wraps
  SHOW((uint64_t)most * most + one);
  SHOW(one + minus); SHOW(one - minus); SHOW(minus - 5); SHOW(s.small - 1);
  SHOW(zero + minus); // wraps
  SHOW(++big); // wraps
  SHOW(big--); // wraps
  s.small += 255; s.small += minus; s.small++;
  s.small += one; // wraps
  touch(p)->items[index++] -= touch(p)->items[2]; // wraps
  SHOW(LEAST(zero - 2, most)); // wraps
  s.bits--; touch(p)->bits += 3; s.wide += 2; s.flag++; s.flag += 1; SHOW(s.bits - 7); SHOW(s.wide * 2);
  uint32_t *at = s.items + 1; *at++ += 2; ++*at; (*at)--; at -= 1; SHOW(at - s.items); SHOW(*(1 + at)); SHOW(-index++);
  double real = 0.5 * one - 3; real *= 2; real++; one *= 2.5; SHOW(real + zero);
  static const uint32_t table[2 * 2] = {1 + 1}, *second = table + 1;
  enum { three = 1 + 2 }; char bytes[three + 1] = {0}; _Static_assert(1 + 1 == 2, "");
  switch (one + 1) { case 1 + 2: SHOW(sizeof(zero - one) + sizeof bytes + *second); }
#if 1 + 1 == 2
  SHOW(7 * GAIN); SHOW(7 * ALIAS); SHOW(TWICE(one + 1)); SHOW((Wide) - 1 * 2); SHOW((one) + 2 * 3); FIRST(s) += 1;
#endif
  SHOW(*((int[]){4, 5} + 1));
  s.items[
    3] = (zero // a comment
    - // wraps
    one) / 2;
  for (int item = 0; item < 4; item++) SHOW(s.items[item]);
  SHOW(calls); SHOW(index); SHOW(one); SHOW(s.small); SHOW(s.bits); SHOW(s.flag);
}`;

  function run({ code }) {
    const cwd = scratch({ 'bbr.c': code });
    execaSync('gcc', ['-w', '-fsanitize=undefined', 'bbr.c', '-o', 'sample'], { cwd });
    return execaSync('./sample', { cwd, stripFinalNewline: false });
  }

  test('changes no result and no line number, and reports each wrap once', async () => {
    const { stdout, stderr } = run(await instrumentWraps(sourceOf(''), sourceOf(sample)));
    expect(stdout).toBe(run({ code: sample }).stdout);
    const expected = sample.split('\n').flatMap((line, index) => (line.endsWith('// wraps') ? [index + 1] : []));
    expect(stderr.match(/\d+/g).map(Number)).toEqual(expected);
    const warnings = wrapWarnings(`${stderr.split('\n').reverse().join('\n')}\n${stderr}`, sourceOf(sample));
    expect(warnings.map((warning) => Number(warning.split(':')[1]))).toEqual(expected);
  });

  test('UBSan cites the same lines of an expression that spans several', async () => {
    const code =
      'int main(void) {\nint a = 2147483647, b = 1, c[1] = {0};\nc[\n0] += a\n+\nb;\nc[0]\n-=\nb\n;\nreturn 0;\n}';
    const cited = ({ stderr }) => stderr.match(/^bbr.c:\d+/gm);
    expect(cited(run(await instrumentWraps(sourceOf(''), sourceOf(code))))).toEqual(['bbr.c:5', 'bbr.c:8']);
  });

  test('a new layout or comment adds no line', async () => {
    const stock = sourceOf('unsigned f(unsigned a) {\n  a -= 1;\n  return a -\n    2;\n}');
    const source = sourceOf('unsigned f(unsigned a)\r\n{\r\n\ta-=1; // why\r\n\r\n\treturn a - 2;\r\n}');
    expect(await instrumentWraps(stock, source)).toEqual(source);
  });

  test('huge or deeply nested code is left as it is', async () => {
    const nested = `${'{'.repeat(5000)}a++;${'}'.repeat(5000)}`;
    const source = sourceOf(`unsigned f(unsigned a) { ${nested} return ${'a + '.repeat(5000)}a; }`);
    expect(await instrumentWraps(sourceOf(''), source)).toEqual(source);
  });
});
