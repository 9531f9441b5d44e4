import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Controls } from '../../campaign/setup.ts';
import type { Notify } from './cache.ts';
import { msquicFolder, msquicVersion } from './msquic.ts';
import { runTool } from './tools.ts';

/** The emulator's C source, in a checkout and in the installed package alike. */
export const emulatorSource = join(dirname(createRequire(import.meta.url).resolve('ccforge/package.json')), 'emulator');

/**
 * Raise this with any change, in C or TypeScript, that gives a run or a measurement other figures. The records in
 * `test/release` fail until then. Campaigns that began under a lower version can be read, and cannot go on.
 */
export const measurementVersion = 1;

export interface Toolchain {
  /** Stands for all that a measurement depends on besides its inputs. Results under different ids never mix. */
  id: string;
  /** Stands for all that a compiled file depends on, which includes every line of the emulator's C. */
  buildId: string;
  compiler: string;
  msquic: string;
  msquicId: string;
  /** For people: the version, and a checkout's commit. */
  msquicVersion: string;
}

let identified: Promise<Toolchain> | undefined;

export function toolchain(notify: Notify): Promise<Toolchain> {
  identified ??= identify(notify).catch((error: unknown) => {
    identified = undefined;
    throw error;
  });
  return identified;
}

async function identify(notify: Notify): Promise<Toolchain> {
  const msquic = await msquicFolder(notify);
  const compiler = `gcc ${await runTool('gcc', ['-dumpfullversion'], msquic)} ${process.arch}`;
  const msquicId = digest(
    ['src/core', 'src/inc', 'src/platform'].flatMap((part) => contents(join(msquic, part), false)),
  );
  const id = digest([compiler, msquicId, `version ${measurementVersion}`]);
  const buildId = digest([compiler, msquicId, ...contents(emulatorSource, true)]);
  const tools = { id, buildId, compiler, msquic, msquicId, msquicVersion: await msquicVersion() };
  if (process.env.CCFORGE_MSQUIC) notify(`Using MsQuic ${msquicLabel(tools)}, from ${msquic}`);
  return tools;
}

/** Which MsQuic is measured, as results give it. The last word is the hash of its source. */
export function msquicLabel({ msquicVersion: version, msquicId }: Toolchain): string {
  return `${version}, with the hash ${msquicId}`;
}

function contents(folder: string, recursive: boolean): Buffer[] {
  return readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => /(\.(c|h|sed|sh|list)|Makefile)$/.test(name))
    .sort()
    .map((name) => readFileSync(join(folder, name)));
}

function digest(parts: (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest('hex').slice(0, 12);
}

/** Why this host must not add to a campaign's measurements, if it must not. */
export function toolchainMismatch(name: string, controls: Controls, own: Toolchain): string | undefined {
  const parts = [
    [controls.compiler, own.compiler],
    [`MsQuic ${controls.msquic.split(' ').at(-1)}`, `MsQuic ${own.msquicId}`],
    [controls.measurementVersion ?? 1, measurementVersion].map(
      (version) => `version ${version} of ccforge's measurement`,
    ),
  ];
  const [theirs, ours] = parts.find(([stored, here]) => stored !== here) ?? [];
  return (
    theirs &&
    `The campaign ${name} is measured with ${theirs}, and this host has ${ours}. ` +
      'Results of different toolchains must not mix: go back to that one, or give the campaign a new name.'
  );
}
