import { symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { capture } from './capture.ts';
import { namedCheckout, UnfitCheckout } from './checkout.ts';
import { usableCores } from './cores.ts';
import { emulatorSource } from './identity.ts';
import { requireTool, toolEnvironment, toolFailure } from './tools.ts';

/** Lays out a folder as the Makefile expects it. */
export async function prepareBuild(folder: string, links: { msquic: string; tls?: string }): Promise<void> {
  for (const [name, path] of Object.entries({ own: emulatorSource, ...links })) await symlink(path, join(folder, name));
  await make(folder, ['headers']);
}

const sourceFault =
  /^\S+:\d+:\d+: (fatal )?error: (?!error writing).*|(undefined reference to|multiple definition of) \S+|(?<=^unfit: ).*/gm;

/** With a checkout, what the compiler finds in the source is the checkout's fault and not the machine's. */
export async function make(folder: string, args: string[]): Promise<void> {
  const command = ['--silent', `--jobs=${usableCores()}`, '--file=own/Makefile', ...args];
  const { failed, all } = await capture(requireTool('make'), command, { cwd: folder, env: toolEnvironment() });
  if (!failed) return;
  const [checkout, faults] = [namedCheckout(), [...new Set(all.match(sourceFault))]];
  if (checkout === undefined || faults.length === 0) throw toolFailure('make', folder, all);
  throw new UnfitCheckout(checkout, ['it does not build with the emulator:', ...faults.slice(0, 5)].join('\n  '));
}
