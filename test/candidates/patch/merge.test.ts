import { expect, test } from '@jest/globals';
import { execaSync } from 'execa';
import { toPatch } from '../../../candidates/patch/diff.ts';
import { scratch } from '../../support/scratch.ts';
import { applied, getWindow, members, plainReply, toy, update, variable } from './toy-controller.ts';

const core = '#include <stdint.h>\n#define _In_\n#define _IRQL_requires_max_(Level)\n#include "bbr.h"\n';

/** Applies the reply, and holds the result to a strict compiler and to a round trip through its own diff. */
async function built(reply, parent = toy) {
  const { source, sourceHash } = await applied(reply, parent);
  const cwd = scratch({ 'precomp.h': core, 'bbr.c': source.code, 'bbr.h': source.header });
  execaSync('gcc', ['-fsyntax-only', '-Wall', '-Werror', 'bbr.c'], { cwd });
  expect((await applied(toPatch(toy, source))).sourceHash).toBe(sourceHash);
  return source;
}

const withBody = (body, before = '') => update('ToyGetWindow', `${before}\n${getWindow(body)}`);
const count = (text, part) => text.split(part).length - 1;

test('changes only what the reply names', async () => {
  const { code, header } = await built(
    members('TOY', 'uint32_t Peak; // bytes') + variable('kGain', 'const uint32_t kGain = 3;'),
  );
  expect(code).toBe(toy.code.replace('kGain = 2; // doubles', 'kGain = 3;'));
  expect(header).toBe(toy.header.replace('Rate;\n', 'Rate;\n\n    uint32_t Peak; // bytes\n'));
});

test('applying a reply twice is applying it once', async () => {
  const reply =
    plainReply + withBody('return Half(sqrt(ToyGetRate(Toy)));', 'static int Half(int X) { return X / 2; }');
  const once = await built(reply);
  expect(await built(reply, once)).toEqual(once);
});

test('supplies math.h and float.h, and hashes as if the reply had', async () => {
  const body = 'return fmin(M_PI, DBL_MAX);';
  const { code } = await built(withBody(body));
  expect(code).toContain('#include "precomp.h"\n#include <math.h>\n#include <float.h>\n');
  const own = await applied(withBody('return exp(1);', '#include <math.h>'));
  expect(own.sourceHash).toBe((await applied(withBody('return exp(1);'))).sourceHash);
});

test("does not take a reply's own function for the maths library's", async () => {
  const { code } = await applied(withBody('return log2(8);', 'static int log2(int X) { return X; }')).then(
    (r) => r.source,
  );
  expect(code).not.toContain('math.h');
});

test('supplies a prototype, and renews it when a later reply changes the signature', async () => {
  const parent = await built(withBody('return ToyGetRate(Toy);'));
  expect(count(parent.code, 'ToyGetRate(_In_ TOY* Toy);')).toBe(1);
  const { code } = await built(
    update('ToyGetRate', 'uint32_t ToyGetRate(const TOY* Toy) { return Toy->Low; }'),
    parent,
  );
  expect(count(code, 'ToyGetRate(')).toBe(3);
});

test('orders new helpers, constants, macros and types, however they came', async () => {
  const { code } = await built(
    withBody('return Even(kLimit) + kGain;') +
      update('Even', 'static int Even(int N) { return N ? Odd(N - 1) : 1; } // last') +
      update('Odd', 'static int Odd(int N) { PAIR Pair = { N }; return N ? Even(Pair.A - 1) : (int)ToyGetRate(0); }') +
      variable('kGain', 'const uint32_t kGain = TWICE(BASE);') +
      variable('kLimit', 'const int kLimit = BASE;\n#define TWICE(X) \\\n    ((X) * 2)\n#define BASE 4') +
      variable('PAIR', 'typedef struct { int A; } PAIR;'),
  );
  expect(code.indexOf('#define BASE')).toBeLessThan(code.indexOf('kGain ='));
});

test('updates several functions from one block', async () => {
  const { code } = await built(withBody('return 11;', 'uint64_t ToyGetRate(TOY* Toy) { return 22; }'));
  expect(code).toMatch(/return 11;[^]*return 22;/);
  expect(code).not.toContain('Toy->Rate');
});

test('updates a macro where it stands, in either file', async () => {
  const { code, header } = await built(
    variable('STEPS', '#undef STEPS\n#define STEPS 6') + variable('kSamples', '#define kSamples 9'),
  );
  expect(code).toBe(toy.code.replace('STEPS 4', 'STEPS 6'));
  expect(header).toBe(toy.header.replace('kSamples 3', 'kSamples 9'));
});

test('moves into the header the macros and types that a new member needs', async () => {
  const { header } = await built(members('TOY', '#define DEPTH (STEPS * 2)\nPHASE History[DEPTH];'));
  expect(header).toMatch(/enum PHASE[^]*#define STEPS[^]*#define DEPTH[^]*struct TOY/);
});

test('gives a member that exists its new type', async () => {
  const { header } = await built(members('TOY', 'double Rate;'));
  expect(header).toBe(toy.header.replace('uint64_t Rate', 'double Rate'));
});

test('adds to an enum', async () => {
  const { code } = await built(members('PHASE', 'PHASE_HOLD,\nPHASE_REST // new') + withBody('return PHASE_REST;'));
  expect(code).toMatch(/PHASE_GROW, PHASE_HOLD,\s+PHASE_REST,\s+}/);
});

test('leaves a local variable alone when a macro below has its name', async () => {
  const code = `${toy.code}#define Toy Other\n#define Window Other\n`;
  expect((await applied(code)).source.code).toBe(code);
});

test('functions whose signatures name each other get one prototype each', async () => {
  const rate = 'uint64_t ToyGetRate(TOY* Toy, int BbrCongestionControlInitialize) { return 1; }';
  const start = 'void BbrCongestionControlInitialize(TOY* ToyGetRate) {}';
  const reply =
    withBody('return ToyGetRate(Toy, 0);') +
    update('ToyGetRate', rate) +
    update('BbrCongestionControlInitialize', start);
  expect(count((await built(reply)).code, 'int BbrCongestionControlInitialize);')).toBe(1);
});
