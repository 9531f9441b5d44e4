import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cached, type Notify } from '../../emulator/toolchain/cache.ts';
import { capture } from '../../emulator/toolchain/capture.ts';
import { emulatorSource, toolchain } from '../../emulator/toolchain/identity.ts';
import { program } from '../../emulator/toolchain/programs.ts';
import { findOnPath, requireTool, toolEnvironment } from '../../emulator/toolchain/tools.ts';

export const runnerSource = join(emulatorSource, 'unit-tests');

/** The tests do not build. */
export class Unbuildable extends Error {}

/** What this machine lacks to build MsQuic's tests, and how to get it. */
export async function missingTestTool(): Promise<string | undefined> {
  const compiler = findOnPath('g++');
  if (compiler === undefined) return 'g++ is not installed. Install it with: sudo apt-get install g++';
  const input = '#if !__has_include(<gtest/gtest.h>)\n#error\n#endif\n';
  const { failed } = await capture(compiler, ['-E', '-x', 'c++', '-'], { cwd: '/', env: toolEnvironment(), input });
  return failed ? 'GoogleTest is not installed. Install it with: sudo apt-get install libgtest-dev' : undefined;
}

/** Stands for the build, the runner and the files of these folders. */
export async function testBuildId(folders: string[], notify: Notify): Promise<string> {
  const hash = createHash('sha256').update((await toolchain(notify)).buildId);
  for (const folder of [runnerSource, ...folders]) {
    const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
    for (const name of files.map((file) => file.name).sort()) hash.update(readFileSync(join(folder, name)));
  }
  return hash.digest('hex').slice(0, 12);
}

/** The program that runs tests, linked once a machine from the objects of the plain emulator. */
export async function testRunner(notify: Notify): Promise<string> {
  const folder = await cached(`test-runner-${await testBuildId([], notify)}`, async (empty) => {
    const built = dirname(dirname((await program('plain', notify)).path));
    await symlink(emulatorSource, join(empty, 'own'));
    await symlink((await toolchain(notify)).msquic, join(empty, 'msquic'));
    for (const name of ['tls', 'plain']) await symlink(join(built, name), join(empty, name));
    const args = ['--silent', '--file=own/Makefile', '--file=own/unit-tests/runner.mk', 'runner'];
    const { failed, stderr } = await capture(requireTool('make'), args, { cwd: empty, env: toolEnvironment() });
    if (failed) throw new Unbuildable(stderr.trim().slice(0, 400));
  });
  return join(folder, 'runner');
}
