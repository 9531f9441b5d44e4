import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { type Source, type TargetName, targets } from '../../campaign/source.ts';
import { UserError } from '../../campaign/user-error.ts';
import { cached, type Notify } from './cache.ts';
import { commitOf, namedCheckout, versionOf } from './checkout.ts';
import { runTool } from './tools.ts';

export const pinnedVersion = '2.5.1-beta';
const crateSha256 = 'bea65fda5241a20053862abd4fc4e8ce92a08b5471a3ce26714d02fe42ebd6f6';
const manifest = `[package]
name = "ccforge-msquic"
version = "0.0.0"
edition = "2021"
[lib]
path = "lib.rs"
[dependencies]
msquic = "=${pinnedVersion}"
[workspace]
`;

export function pinnedFolder(notify: Notify): Promise<string> {
  return cached(`msquic-${pinnedVersion}`, (folder) => unpackCrate(folder, notify));
}

/** MsQuic's source tree: the checkout that `CCFORGE_MSQUIC` names, or else the pinned crate. */
export async function msquicFolder(notify: Notify): Promise<string> {
  return namedCheckout() ?? pinnedFolder(notify);
}

export async function msquicVersion(): Promise<string> {
  const checkout = namedCheckout();
  if (checkout === undefined) return pinnedVersion;
  const commit = await commitOf(checkout);
  return versionOf(checkout) + (commit ? ` at ${commit}` : '');
}

export async function stockSource(target: TargetName, notify: Notify): Promise<Source> {
  const core = join(await msquicFolder(notify), 'src/core');
  const read = (file: string): Promise<string> => readFile(join(core, file), 'utf8');
  return { target, code: await read(targets[target].code), header: await read(targets[target].header) };
}

async function unpackCrate(folder: string, notify: Notify): Promise<void> {
  notify(`Fetching MsQuic ${pinnedVersion} with cargo (once a machine)`);
  const ownFiles = { 'Cargo.toml': manifest, 'lib.rs': '' };
  for (const [name, text] of Object.entries(ownFiles)) await writeFile(join(folder, name), text);
  await runTool('cargo', ['fetch'], folder);
  for (const name of await readdir(folder)) await rm(join(folder, name), { recursive: true });
  await runTool('tar', ['-xzf', await verifiedCrate(), '--strip-components=1', '--no-same-owner'], folder);
}

async function verifiedCrate(): Promise<string> {
  const registries = join(process.env.CARGO_HOME || join(homedir(), '.cargo'), 'registry/cache');
  for (const registry of await readdir(registries).catch(() => [])) {
    const crate = join(registries, registry, `msquic-${pinnedVersion}.crate`);
    if (!existsSync(crate)) continue;
    const content = await readFile(crate);
    if (createHash('sha256').update(content).digest('hex') === crateSha256) return crate;
  }
  throw new UserError(
    `No msquic-${pinnedVersion}.crate with the checksum ${crateSha256} is in ${registries}. ` +
      'Delete the file there so that cargo fetches it again, or set CCFORGE_MSQUIC to a checkout of MsQuic with its quictls submodule.',
  );
}
