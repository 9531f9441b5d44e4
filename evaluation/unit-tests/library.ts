import { copyFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Source, targets } from '../../campaign/source.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { capture } from '../../emulator/toolchain/capture.ts';
import { candidateKit } from '../../emulator/toolchain/headers.ts';
import { requireTool } from '../../emulator/toolchain/tools.ts';
import { runnerSource, Unbuildable } from './runner.ts';

export const [testObject, testLibrary] = ['tests.o', 'tests.so'];

// Stock's tests need a tenth of the time and a quarter of the memory.
const limits = ['--cpu=60:61', `--as=${2 ** 31}`, `--fsize=${2 ** 26}`, '--core=0'];
const runsWhenLoaded = /\((PRE)?INIT(_ARRAY)?\)|\(FINI(_ARRAY)?\)|\bIFUNC\b|_IRELATIVE\b/;

async function runLimited(folder: string, command: string[]): Promise<string> {
  const env = { PATH: process.env.PATH, LC_ALL: 'C', TMPDIR: folder };
  const { failed, stdout, stderr } = await capture(requireTool('prlimit'), [...limits, ...command], {
    cwd: folder,
    env,
  });
  if (!failed) return stdout;
  const located = /[\w.]+:\d+:\d+: error: .*/.exec(stderr)?.[0];
  throw new Unbuildable((located ?? (stderr.trim() || `${command[0]} was killed`)).slice(0, 400));
}

/**
 * Builds a controller and MsQuic's tests of it into one library in `folder`. The tests depend on the header alone, so
 * `tests.compiled` may name their object from an earlier build with the same one.
 */
export async function buildLibrary(
  folder: string,
  source: Source,
  tests: { path: string; compiled?: string },
  notify: Notify,
): Promise<void> {
  const { flags, headers, libgcc } = await candidateKit(notify);
  const { code, header } = targets[source.target];
  await writeFile(join(folder, code), source.code);
  await writeFile(join(folder, header), source.header);
  const includes = ['-I.', `-I${headers}`, `-I${join(headers, 'stock')}`, '-include', join(headers, 'prefix.h')];
  const common = [...flags, ...includes, '-w', '-fmax-errors=1', '-c'];
  await runLimited(folder, ['gcc', ...common, code, '-o', 'controller.o']);
  if (tests.compiled) await copyFile(tests.compiled, join(folder, testObject));
  else await runLimited(folder, ['g++', ...common, '-O0', '-std=c++17', tests.path, '-o', testObject]);
  const script = ['-T', join(runnerSource, 'constructors.ld')];
  const objects = ['controller.o', testObject, libgcc];
  await runLimited(folder, ['ld', '-shared', '-z', 'noexecstack', ...script, ...objects, '-o', testLibrary]);
  const listing = await runLimited(folder, ['readelf', '--wide', '--dynamic', '--relocs', '--dyn-syms', testLibrary]);
  if (runsWhenLoaded.test(listing)) throw new Unbuildable(`${header} has code that would run outside the sandbox`);
}
