import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Rejection, type Source, targets } from '../../campaign/source.ts';
import type { Notify } from './cache.ts';
import { capture } from './capture.ts';
import { candidateKit } from './headers.ts';
import { emulatorSource } from './identity.ts';
import { inspectObject } from './inspect.ts';
import { removeFolder, scratchFolder } from './scratch.ts';
import { requireTool } from './tools.ts';

/** A controller that the emulator can load: a shared object's bytes. */
export type Binary = Uint8Array;
export type Compiled = { status: 'ok'; binary: Binary } | Rejection;

// Stock needs a fiftieth of the time and a tenth of the memory.
export const compilerLimits = ['--cpu=10:11', `--as=${2 ** 30}`, `--fsize=${2 ** 25}`, '--core=0'];
// Newer compilers make errors of what are warnings here.
const warnings = ['implicit-function-declaration', 'int-conversion', 'incompatible-pointer-types', 'implicit-int'];
const quiet = ['-w', '-fmax-errors=1', '-fno-diagnostics-show-caret', ...warnings.map((name) => `-Wno-error=${name}`)];
const sanitizers = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

/** Compiles a source that has passed the source guard, and checks what it links to. */
export async function compile(source: Source, notify: Notify, sanitized = false): Promise<Compiled> {
  const kit = await candidateKit(notify);
  const { code, header, initialize } = targets[source.target];
  const flags = [
    ...kit.flags,
    ...quiet,
    ...(sanitized ? sanitizers : []),
    ...['-I.', `-I${kit.headers}`, `-I${join(kit.headers, 'stock')}`, '-include', join(kit.headers, 'prefix.h')],
    ...[`-DCCFORGE_CODE="${code}"`, `-DCCFORGE_INITIALIZE=${initialize}`, join(emulatorSource, 'candidate/entry.c')],
  ];
  const folder = await scratchFolder();
  try {
    await writeFile(join(folder, code), source.code);
    await writeFile(join(folder, header), source.header);
    const script = ['sh', join(emulatorSource, 'candidate/compile.sh'), kit.libgcc, ...flags];
    const env = { PATH: process.env.PATH, LC_ALL: 'C', TMPDIR: folder };
    const { failed, stdout, stderr } = await capture(requireTool('prlimit'), [...compilerLimits, ...script], {
      cwd: folder,
      env,
    });
    // The sanitizers add imports and sections of their own, to a source that has passed without them.
    const refusal = sanitized ? undefined : inspectObject(stdout, kit, source);
    if (refusal) return refusal;
    return failed
      ? explainFailure(stderr.trimEnd())
      : { status: 'ok', binary: await readFile(join(folder, 'controller.so')) };
  } finally {
    await removeFolder(folder);
  }
}

function explainFailure(stderr: string): Rejection {
  const lines = stderr.split('\n').map((line) => line.replace(/^\S*\/(?=[\w.]+:)/, ''));
  const located = lines.find((line) => /^[\w.]+:\d+:(\d+:)? (fatal )?error: /.test(line));
  // When the compiler is killed, the assembler goes on to complain of its cut input.
  const machineFault =
    /^\S+ (fatal|internal compiler) error: .*(No space left|quota exceeded|terminated program)/m.test(stderr);
  if (located && !machineFault) return { status: 'uncompilable', reason: located.slice(0, 400) };
  if (/time limit exceeded|size limit exceeded|out of memory|memory exhausted|Segmentation fault/i.test(stderr)) {
    return { status: 'refused', reason: 'it swamps the compiler, which has 10 s, 1 GB of memory and 32 MB of output' };
  }
  const unlocated = lines.find((line) => /^(<command-line>|cc1): error: |: Error: |^ld: controller\.o: /.test(line));
  if (unlocated && !machineFault) return { status: 'uncompilable', reason: unlocated.slice(0, 400) };
  throw new Error(
    `The compiler failed for a reason that is not in the source: ${stderr.slice(-400) || 'it was killed'}`,
  );
}
