import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { targets } from '../../campaign/source.ts';
import { UserError } from '../../campaign/user-error.ts';
import { capture } from './capture.ts';
import { toolEnvironment } from './tools.ts';

const versionFile = 'src/inc/msquic.ver';
const neededFiles = [
  ...Object.values(targets).flatMap(({ code, header }) => [`src/core/${code}`, `src/core/${header}`]),
  ...['src/core/congestion_control.h', 'src/core/precomp.h', versionFile],
  // MsQuic has had these since 2.5.
  ...['src/platform/tls_quictls.c', 'src/platform/datapath_xplat.c'],
];

/** A checkout of MsQuic that ccforge cannot work with. */
export class UnfitCheckout extends UserError {
  constructor(checkout: string, reason: string) {
    super(
      `MsQuic ${versionOf(checkout)}, which CCFORGE_MSQUIC names (${checkout}), cannot be used: ${reason}\n` +
        'Name a checkout of MsQuic 2.5 or 2.6, or unset CCFORGE_MSQUIC to use the pinned version.',
    );
  }
}

export function versionOf(checkout: string): string {
  const path = join(checkout, versionFile);
  const text = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const numbers = ['MAJOR', 'MINOR', 'PATCH'].map((part) => new RegExp(`#define VER_${part} +(\\d+)`).exec(text)?.[1]);
  return numbers.includes(undefined) ? 'of an unknown version' : numbers.join('.');
}

export async function commitOf(checkout: string): Promise<string | undefined> {
  // Without this, git would answer for whatever repository the folder lies in.
  if (!existsSync(join(checkout, '.git'))) return undefined;
  const { failed, stdout } = await capture('git', ['rev-parse', 'HEAD'], { cwd: checkout, env: toolEnvironment() });
  return failed ? undefined : stdout.slice(0, 9);
}

/** The checkout that `CCFORGE_MSQUIC` names, if it names one. */
export function namedCheckout(): string | undefined {
  const named = process.env.CCFORGE_MSQUIC;
  if (!named) return undefined;
  const checkout = resolve(named);
  if (!existsSync(join(checkout, 'src/core'))) {
    throw new UserError(`CCFORGE_MSQUIC names ${named}, which has no src/core. Name the root of a checkout of MsQuic.`);
  }
  const missing = neededFiles.find((file) => !existsSync(join(checkout, file)));
  if (missing) throw new UnfitCheckout(checkout, `it has no ${missing}.`);
  return checkout;
}
