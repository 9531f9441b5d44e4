import { symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { usableCores } from './cores.ts';
import { emulatorSource } from './identity.ts';
import { runTool } from './tools.ts';

/** Lays out a folder as the Makefile expects it. */
export async function prepareBuild(folder: string, links: { msquic: string; tls?: string }): Promise<void> {
  for (const [name, path] of Object.entries({ own: emulatorSource, ...links })) await symlink(path, join(folder, name));
  await make(folder, ['headers']);
}

export async function make(folder: string, args: string[]): Promise<void> {
  await runTool('make', ['--silent', `--jobs=${usableCores()}`, '--file=own/Makefile', ...args], folder);
}
