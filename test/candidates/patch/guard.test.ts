import { expect, test } from '@jest/globals';
import { applyReply } from '../../../candidates/apply.ts';
import { toPatch } from '../../../candidates/patch/diff.ts';
import { getWindow, members, toy, update } from './toy-controller.ts';

const inBlock = (code) => update('ToyGetWindow', getWindow(`\n${code}\n    return 1;`));
const inFile = (code) => toy.code.replace('    return Window;', () => `${code}\n    return Window;`);

test.each([
  ['asm("nop");', /assembly/],
  ['register long Stack __asm__("rsp");', /assembly/],
  ['extern int Other(void) __asm("other");', /assembly/],
  ['#include "notes.txt"', /include/],
  ['#include <stdio.h>', /include/],
  ['  /* hidden */ # /**/ include <notes.txt>', /include/],
  ['#define NOTES "notes.txt"\n#include NOTES', /include/],
  ['#include <math/*/../notes*/.h>', /include/],
  ['#include_next <math.h>', /directive/],
  ['#embed "notes.txt"', /directive/],
  ['#import "notes.txt"', /directive/],
  ['#line 1 "notes.txt"', /directive/],
  ['# 1 "notes.txt"', /directive/],
  ['#if __has_include("notes.txt")\n#endif', /Probing/],
  ['#pragma GCC dependency "notes.txt"', /pragma/],
  ['_Pragma("weak Other")', /pragma/],
  ['int N = é1._Pragma("weak Other");', /pragma/],
  ['#undef _GNU_SOURCE', /reserved/],
  ['#define QUIC_CLOG', /reserved/],
  ['__attribute__((constructor)) void Early(void);', /attribute/],
  ['static int N __attribute((unused, section(".init_array")));', /attribute/],
  ['[[gnu::constructor]] void Early(void);', /attribute/],
  ['#define OPEN [\nOPEN[gnu::constructor]] void Early(void);', /attribute/],
  ['#define WITH __attribute__\nWITH((constructor)) void Early(void);', /attribute/],
  ['#define unused constructor\n__attribute__((unused)) void Early(void);', /named after an attribute/],
  ['#define WITH(cold) __attribute__((cold))', /named after an attribute/],
  ['static __thread int N;', /Thread-local/],
  ['static _Thread_local int N;', /Thread-local/],
  ['char Digit = __TIME__[7];', /date or time/],
  ['char Digit = __DATE__[0] + __TIMESTAMP__[0];', /date or time/],
  ['int Line = __LINE__;', /begins with `__`/],
  ['long Now = __builtin_ia32_rdtsc();', /builtin/],
  ['void* Frame = __builtin_frame_address(0);', /builtin/],
  ['int Has = __builtin_cpu_supports("avx");', /builtin/],
  ['void* Room = alloca(8);', /stack/],
  ['__CONCAT(as, m)("nop");', /begins with `__`/],
  ['#define JOIN(A, B) A ## B', /pasting/],
  ['as\\\nm("nop");', /splice/],
  ['/* hidden *\\ \n/ asm("nop"); /* */', /splice/],
  ['char* Text = "\\\n /*"; asm("nop"); /* */', /splice/],
  ['??=include "notes.txt"', /trigraph/],
  ['// hidden ??/\n/*\nasm("nop"); /* */', /trigraph/],
  ['%:include "notes.txt"', /digraph/],
  ['int \\u0061 = 1;', /universal character/],
  ['char* Text = R"(")"; asm("nop"); //"', /raw string/],
  ['int N = 1\'0; asm("nop"); //\'', /separator/],
  ['\0#include "notes.txt"', /control character/],
  ['// hidden\rasm("nop");', /control character/],
  ['é#include "notes.txt"', /outside a directive/],
])('refuses %j in a block, a file and a diff', async (code, reason) => {
  for (const reply of [inBlock(code), inFile(code), toPatch(toy, { ...toy, code: inFile(code) })]) {
    expect(await applyReply(toy, reply)).toEqual({ status: 'refused', reason: expect.stringMatching(reason) });
  }
});

test.each([
  '#include <stdbool.h>\n#include "bbr.h" // again',
  '// asm, #include "notes.txt", __TIME__ and ## are only words here (or are they??)',
  'const char* Text = "asm ## __attribute__((section))";',
  '#define HALF(X) \\\n    ((X) / 2)',
  'int Spare __attribute__((__unused__)); [[maybe_unused, gnu::unused]] int Other;',
  'unsigned __int128 Wide = __builtin_clzll(1) + __builtin_mul_overflow(1, 2, &N);',
  "int Pick = Toy ? Table[Index[0]] : '\"';",
])('allows %j', async (code) => {
  expect(await applyReply(toy, inBlock(code))).toMatchObject({ status: 'ok' });
});

test('guards the header, and names the line', async () => {
  const header = toy.header.replace('#define', '#include "notes.txt"\n#define');
  expect((await applyReply(toy, toPatch(toy, { ...toy, header }))).reason).toContain(
    '`#include "notes.txt"` (bbr.h:3)',
  );
  expect((await applyReply(toy, members('TOY', 'int N __attribute__((aligned(4096)));'))).status).toBe('refused');
});

test("refuses a macro above the system's headers", async () => {
  expect((await applyReply(toy, `#define malloc other\n${toy.code}`)).reason).toMatch(/above the include/);
});

test('does not hand a compiler a quote that never closes', async () => {
  const result = await applyReply(toy, inBlock("#if 0\nit's /*\n#endif\n// */"));
  expect(result).toEqual({ status: 'uncompilable', reason: expect.stringMatching(/never closes/) });
});
