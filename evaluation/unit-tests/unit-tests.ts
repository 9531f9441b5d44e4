import { existsSync, readdirSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Source, TargetName } from '../../campaign/source.ts';
import { cached, type Notify } from '../../emulator/toolchain/cache.ts';
import { capture } from '../../emulator/toolchain/capture.ts';
import { compile } from '../../emulator/toolchain/compile.ts';
import { msquicFolder, stockSource } from '../../emulator/toolchain/msquic.ts';
import { removeFolder, scratchFolder } from '../../emulator/toolchain/scratch.ts';
import { failureOf, signalName } from '../backends/exit.ts';
import { candidateEnvironment } from '../../emulator/toolchain/environment.ts';
import { buildLibrary, testLibrary, testObject } from './library.ts';
import { missingTestTool, testBuildId, testRunner, Unbuildable } from './runner.ts';

export interface FailedTest {
  name: string;
  /** Its first failed check, or how it crashed or hung. */
  reason: string;
}

/** How a patch fares in MsQuic's own tests of its controller. */
export interface UnitTests {
  file: string;
  /** `unbuildable`: the tests do not build with the patch. `skipped`: they cannot be run here, even on stock. */
  status: 'passed' | 'failed' | 'unbuildable' | 'skipped';
  /** For those last two. */
  reason: string | null;
  /** How many stock passes. Only those are run on the patch. */
  total: number;
  failed: FailedTest[];
}

interface Answer {
  exitCode: number;
  signal: number;
  passed: boolean;
  text: string;
}

async function ask(folder: string, names: string[], notify: Notify): Promise<Answer[]> {
  const options = { cwd: folder, env: candidateEnvironment(), input: names.map((name) => `${name}\n`).join('') };
  const { failed, stdout, stderr } = await capture(await testRunner(notify), [`./${testLibrary}`], options);
  const missing = /undefined symbol: (\S+)/.exec(stderr)?.[1];
  if (missing) throw new Unbuildable(`they use ${missing}, which is defined nowhere`);
  if (failed) throw new Error(`The runner of MsQuic's tests stopped. ${stderr.slice(-400)}`);
  return stdout.match(/.+/g)?.map((line) => JSON.parse(line) as Answer) ?? [];
}

function failureIn({ exitCode, signal, passed, text }: Answer): string | undefined {
  if (exitCode !== 0 || signal !== 0) return failureOf(exitCode, signalName(signal), '').reason;
  return passed ? undefined : text.replace(/\s+/g, ' ').trim().slice(0, 300) || 'it did not run';
}

async function failuresAmong(folder: string, names: string[], notify: Notify): Promise<FailedTest[]> {
  return (await ask(folder, names, notify)).flatMap((answer, index) => {
    const reason = failureIn(answer);
    return reason === undefined ? [] : { name: names[index]!, reason };
  });
}

/** The tests as they are built with stock, and the names of those that it passes. Found once a machine. */
async function onStock(path: string, stock: Source, notify: Notify): Promise<{ compiled: string; passed: string[] }> {
  const folder = await cached(`tests-${stock.target}-${await testBuildId([dirname(path)], notify)}`, async (empty) => {
    notify(`Building MsQuic's ${basename(path)} (about 10 s, once a machine)`);
    await buildLibrary(empty, stock, { path }, notify);
    const [list] = await ask(empty, ['?'], notify);
    const unlisted = failureIn(list!);
    if (unlisted) throw new Unbuildable(unlisted);
    const names = list!.text.match(/.+/g) ?? [];
    const failed = new Set((await failuresAmong(empty, names, notify)).map(({ name }) => name));
    if (failed.size === names.length) throw new Unbuildable('it passes none of them');
    await writeFile(join(empty, 'passed.json'), JSON.stringify(names.filter((name) => !failed.has(name))));
  });
  const passed = JSON.parse(await readFile(join(folder, 'passed.json'), 'utf8')) as string[];
  return { compiled: join(folder, testObject), passed };
}

async function testFileOf(target: TargetName, notify: Notify): Promise<string | undefined> {
  const folder = join(await msquicFolder(notify), 'src/core/unittest');
  const name = existsSync(folder) && readdirSync(folder).find((each) => each.toLowerCase() === `${target}test.cpp`);
  return name ? join(folder, name) : undefined;
}

/** Runs the tests that stock passes on a source that has passed the guard. Null if this MsQuic has none for it. */
export async function runUnitTests(source: Source, notify: Notify): Promise<UnitTests | null> {
  const path = await testFileOf(source.target, notify);
  if (path === undefined) return null;
  const result: UnitTests = { file: basename(path), status: 'skipped', reason: null, total: 0, failed: [] };
  const missing = await missingTestTool();
  if (missing) return { ...result, reason: missing };

  const [stock, folder] = [await stockSource(source.target, notify), await scratchFolder()];
  try {
    const { compiled, passed } = await onStock(path, stock, notify);
    result.total = passed.length;
    // This also checks what the source links to.
    const built = await compile(source, notify);
    if (built.status !== 'ok') throw new Unbuildable(built.reason);
    await buildLibrary(folder, source, { path, ...(source.header === stock.header && { compiled }) }, notify);
    const failed = await failuresAmong(folder, passed, notify);
    return { ...result, status: failed.length === 0 ? 'passed' : 'failed', failed };
  } catch (error) {
    // Nothing that is wrong with this machine keeps a user from the patch.
    if (!(error instanceof Unbuildable)) return { ...result, reason: (error as Error).message };
    return result.total === 0
      ? { ...result, reason: `ccforge cannot run them even on stock: ${error.message}` }
      : { ...result, status: 'unbuildable', reason: error.message };
  } finally {
    await removeFolder(folder);
  }
}
