import { createHash } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Finding } from '../../campaign/finding.ts';
import type { Source } from '../../campaign/source.ts';
import { UserError } from '../../campaign/user-error.ts';
import { cached, type Notify } from '../../emulator/toolchain/cache.ts';
import { type Binary, compile } from '../../emulator/toolchain/compile.ts';
import { diagnose, type Diagnostic } from '../../emulator/toolchain/diagnose.ts';
import { toolchain } from '../../emulator/toolchain/identity.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';
import { loadParser } from '../patch/parser.ts';
import { withRecordsBlanked } from '../patch/strip-records.ts';
import { changeOf } from './change.ts';
import { compilerFindings } from './compiler.ts';
import { windowFindings } from './first-window.ts';
import { unsetMembers } from './members.ts';
import { scaledSettings } from './settings.ts';

export interface Review {
  /** In the order of the source. */
  findings: Finding[];
  /** gcc's own words for the findings of the kind `warning`. */
  warnings: string[];
}

export interface Reviewed {
  /** It has passed the source guard. */
  source: Source;
  /** Saves a compile. */
  binary?: Binary;
  /** What it is a patch to. By default, the controller of this machine's MsQuic. */
  stock?: Source;
}

/** Every review needs them, so they are kept with the machine's builds. */
async function stockConversions(stock: Source, notify: Notify): Promise<Diagnostic[]> {
  const name = `conversions-${(await toolchain(notify)).id}-${createHash('sha256')
    .update(stock.header + stock.code)
    .digest('hex')
    .slice(0, 12)}`;
  const folder = await cached(name, async (empty) =>
    writeFile(join(empty, 'conversions.json'), JSON.stringify((await diagnose(stock, notify)).conversions)),
  );
  return JSON.parse(await readFile(join(folder, 'conversions.json'), 'utf8')) as Diagnostic[];
}

async function binaryOf({ source, binary }: Reviewed, notify: Notify): Promise<Binary | undefined> {
  const built = binary ? { status: 'ok' as const, binary } : await compile(source, notify);
  return built.status === 'ok' ? built.binary : undefined;
}

/** What the patch brought that would keep it from being merged. Stock has no findings. */
export async function review(reviewed: Reviewed, notify: Notify): Promise<Review> {
  const source = withRecordsBlanked(reviewed.source);
  await loadParser();
  const change = changeOf(reviewed.stock ?? (await stockSource(source.target, notify)), source);
  const diagnosis = await diagnose(source, notify);
  const inStock = await stockConversions(change.stock, notify);
  const binary = await binaryOf(reviewed, notify);
  const ofWindow = binary && windowFindings(change, binary, notify).catch((error: unknown) => skip(error, notify));
  const findings = [
    ...((await ofWindow) ?? []),
    ...(await unsetMembers(change)),
    ...compilerFindings(change, diagnosis, inStock),
    ...scaledSettings(change),
  ];
  return {
    findings: findings.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line),
    warnings: diagnosis.warnings.map(({ text }) => text),
  };
}

/** A machine that may not run a controller can still read one. */
function skip(error: unknown, notify: Notify): Finding[] {
  if (!(error instanceof UserError)) throw error;
  notify(error.message);
  return [];
}
