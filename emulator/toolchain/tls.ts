import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cached, type Notify } from './cache.ts';
import { namedCheckout } from './checkout.ts';
import { usableCores } from './cores.ts';
import { pinnedFolder, pinnedVersion } from './msquic.ts';
import { runTool } from './tools.ts';

const configure = 'submodules/quictls/Configure';
const unusedParts = `tests shared dso engine module legacy deprecated makedepend async autoload-config dgram dtls ssl3
  tls1 tls1_1 tls1_2 psk srp srtp comp cms cmp ct ts gost ec2m idea rc2 rc4 rc5 siphash siv whirlpool aria bf blake2 sm2
  sm3 sm4 camellia cast md4 mdc2 ocb rmd160 scrypt seed`.split(/\s+/);

/** A checkout that has the TLS library's source, which serves where the pinned crate cannot be fetched. */
export function checkoutWithTls(): string | undefined {
  const checkout = namedCheckout();
  return checkout !== undefined && existsSync(join(checkout, configure)) ? checkout : undefined;
}

/** One build of the pinned crate's TLS library serves every version of MsQuic. */
export function tlsLibrary(notify: Notify): Promise<string> {
  return cached(`tls-${pinnedVersion}`, async (folder) => {
    const source = await pinnedFolder(notify).catch((error: unknown) => checkoutWithTls() ?? Promise.reject(error));
    notify("Building MsQuic's TLS library (about 90 s on two cores, once a machine)");
    const build = join(folder, 'build');
    await mkdir(build);
    const options = ['--prefix=/tls', '--libdir=lib', ...unusedParts.map((part) => `no-${part}`)];
    await runTool('perl', [join(source, configure), ...options], build);
    await runTool('make', [`--jobs=${usableCores()}`, 'install_dev', 'DESTDIR=.'], build);
    for (const part of ['lib', 'include']) await rename(join(build, 'tls', part), join(folder, part));
    await rm(build, { recursive: true });
  });
}
