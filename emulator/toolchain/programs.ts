import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cached, type Notify } from './cache.ts';
import { usableCores } from './cores.ts';
import { type Toolchain, toolchain } from './identity.ts';
import { make, prepareBuild } from './make.ts';
import { runTool } from './tools.ts';
import { train } from './train.ts';

/** `tuned`, `plain` and `sanitized` are builds of the virtual backend; the other two run in real time. */
export type ProgramName = 'tuned' | 'plain' | 'sanitized' | 'endpoint' | 'link';

export interface Program {
  path: string;
  /** The server's certificate and key. */
  identity: string;
}

/** Builds the program if this machine has not yet. */
export async function program(name: ProgramName, notify: Notify): Promise<Program> {
  const tools = await toolchain(notify);
  const inBuildFolder = (part: string, build: (folder: string) => Promise<void>): Promise<string> =>
    cached(`${part}-${tools.buildId}`, async (folder) => {
      await prepareBuild(folder, { msquic: tools.msquic, tls: await tlsLibrary(tools, notify) });
      await build(folder);
    });
  const keys = await inBuildFolder('identity', (folder) => make(folder, ['identity.pem']));
  const identity = join(keys, 'identity.pem');
  if (name === 'tuned') {
    const folder = await inBuildFolder('tuned', (empty) => buildTuned(empty, identity, notify));
    return { path: join(folder, 'virtual'), identity };
  }
  const folder = await inBuildFolder('plain', (empty) => {
    notify('Building the plain and real-time emulators (about 20 s, once a machine)');
    return make(empty, ['plain/virtual', 'plain/sanitized', 'plain/endpoint', 'plain/link']);
  });
  return { path: join(folder, 'plain', name === 'plain' ? 'virtual' : name), identity };
}

const unusedTlsParts =
  `tests shared dso engine module legacy deprecated makedepend async autoload-config dgram dtls ssl3
  tls1 tls1_1 tls1_2 psk srp srtp comp cms cmp ct ts gost ec2m idea rc2 rc4 rc5 siphash siv whirlpool aria bf blake2 sm2
  sm3 sm4 camellia cast md4 mdc2 ocb rmd160 scrypt seed`.split(/\s+/);

function tlsLibrary({ msquic, msquicId }: Toolchain, notify: Notify): Promise<string> {
  return cached(`tls-${msquicId}`, async (folder) => {
    notify("Building MsQuic's TLS library (about 90 s on two cores, once a machine)");
    const build = join(folder, 'build');
    await mkdir(build);
    const options = ['--prefix=/tls', '--libdir=lib', ...unusedTlsParts.map((part) => `no-${part}`)];
    await runTool('perl', [join(msquic, 'submodules/quictls/Configure'), ...options], build);
    await runTool('make', [`--jobs=${usableCores()}`, 'install_dev', 'DESTDIR=.'], build);
    for (const part of ['lib', 'include']) await rename(join(build, 'tls', part), join(folder, part));
    await rm(build, { recursive: true });
  });
}

async function buildTuned(folder: string, identity: string, notify: Notify): Promise<void> {
  notify('Building the emulator, and tuning it on a profile of itself (about 30 s, once a machine)');
  await make(folder, ['short-cuts']);
  await make(folder, ['VARIANT=tuned', 'PROFILE=generate', 'tuned/virtual']);
  await train(folder, identity, notify);
  const built = await readdir(join(folder, 'tuned'), { recursive: true });
  for (const name of built.filter((file) => file.endsWith('.o'))) await rm(join(folder, 'tuned', name));
  await make(folder, ['VARIANT=tuned', 'tuned/virtual']);
  await rename(join(folder, 'tuned/virtual'), join(folder, 'virtual'));
  await rm(join(folder, 'tuned'), { recursive: true });
}
