import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../../campaign/user-error.ts';
import { cached, type Notify } from './cache.ts';
import { capture } from './capture.ts';
import type { Binary } from './compile.ts';
import { candidateEnvironment } from './environment.ts';
import { candidateKit } from './headers.ts';
import { emulatorSource, toolchain } from './identity.ts';
import { removeFolder, scratchFolder } from './scratch.ts';
import { runTool } from './tools.ts';

/** The packets that a controller lets out before any acknowledgement, at one value of `InitialWindowPackets`. */
export interface FirstFlight {
  setting: number;
  afterInitialize: number;
  afterReset: number;
}

const implemented = /^(CxPlatTimeUs64|CxPlatRandom|QuicSlidingWindowExtremum\w+)$/;

/** It needs only MsQuic's headers, so `check` does not wait for the emulator. */
async function probeProgram(notify: Notify): Promise<string> {
  const { buildId, msquic } = await toolchain(notify);
  const { flags, headers } = await candidateKit(notify);
  const build = async (folder: string): Promise<void> => {
    const imports = (await readFile(join(emulatorSource, 'controller/imports.list'), 'utf8')).match(/\w+/g)!;
    const stubs = imports.filter((name) => !implemented.test(name)).map((name) => `-Wl,--defsym=${name}=do_nothing`);
    // A copy, so that it finds the same headers as a candidate does.
    await writeFile(join(folder, 'filter.c'), await readFile(join(msquic, 'src/core/sliding_window_extremum.c')));
    const includes = ['-isystem', headers, '-isystem', join(headers, 'stock'), `-I${emulatorSource}`];
    const compiling = [...flags, '-fvisibility=default', ...includes, '-Wall', '-Wextra', '-Werror'];
    const withCore = [join(emulatorSource, 'probe/first_flight.c'), 'filter.c'];
    await runTool('gcc', [...compiling, '-include', 'prefix.h', '-c', ...withCore], folder);
    const parts = ['first_flight.o', 'filter.o', join(emulatorSource, 'sandbox/sandbox.c')];
    const linking = ['-rdynamic', ...stubs, '-ldl', '-Wl,--no-as-needed', '-lm'];
    await runTool('gcc', [...compiling, ...parts, ...linking, '-o', 'first_flight'], folder);
  };
  return join(await cached(`probe-${buildId}`, build), 'first_flight');
}

/** Runs the controller in the sandbox, with no network. Null if it crashes or hangs. */
export async function firstFlights(binary: Binary, settings: number[], notify: Notify): Promise<FirstFlight[] | null> {
  const probe = await probeProgram(notify);
  const folder = await scratchFolder();
  try {
    await writeFile(join(folder, 'controller.so'), binary);
    const args = ['./controller.so', ...settings.map(String)];
    const { failed, stderr } = await capture(probe, args, { cwd: folder, env: candidateEnvironment() });
    if (!stderr.startsWith('contained\n')) {
      const cause = stderr.trim() || 'this kernel refuses seccomp filters';
      throw new UserError(`The first window cannot be measured: ${cause}. \`ccforge doctor\` checks this machine.`);
    }
    const flights = [...stderr.matchAll(/^(\d+) (\d+) (\d+)$/gm)].map(([, setting, initialized, reset]) => ({
      setting: Number(setting),
      afterInitialize: Number(initialized),
      afterReset: Number(reset),
    }));
    return failed || flights.length !== settings.length ? null : flights;
  } finally {
    await removeFolder(folder);
  }
}
