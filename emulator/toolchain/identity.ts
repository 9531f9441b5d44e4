import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Controls } from '../../campaign/setup.ts';
import type { Notify } from './cache.ts';
import { msquicFolder } from './msquic.ts';
import { runTool } from './tools.ts';

/** The emulator's C source, in a checkout and in the installed package alike. */
export const emulatorSource = join(dirname(createRequire(import.meta.url).resolve('ccforge/package.json')), 'emulator');

/** Everything that a measurement depends on besides its inputs. Results of different toolchains never mix. */
export interface Toolchain {
  id: string;
  compiler: string;
  msquic: string;
  msquicId: string;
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
  return { id: digest([compiler, msquicId, ...contents(emulatorSource, true)]), compiler, msquic, msquicId };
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

export function toolchainMismatch(name: string, controls: Controls, own: Toolchain): string | undefined {
  if (controls.toolchainId === own.id) return undefined;
  return (
    `The campaign ${name} is measured with toolchain ${controls.toolchainId} (${controls.compiler}), and this host has ` +
    `${own.id} (${own.compiler}). Their results must not mix: use the same ccforge, MsQuic and gcc, or a new name.`
  );
}
