import { join } from 'node:path';
import { cached, type Notify } from './cache.ts';
import { fitToolchain } from './fit.ts';
import { make, prepareBuild } from './make.ts';
import { tlsLibrary } from './tls.ts';
import { buildTuned } from './tuned.ts';

/** `tuned`, `plain` and `sanitized` are builds of the virtual backend; the other two run in real time. */
export type ProgramName = 'tuned' | 'plain' | 'sanitized' | 'endpoint' | 'link';

export interface Program {
  path: string;
  /** The server's certificate and key. */
  identity: string;
}

/** Builds the program if this machine has not yet. */
export async function program(name: ProgramName, notify: Notify): Promise<Program> {
  const tools = await fitToolchain(notify);
  const inBuildFolder = (part: string, build: (folder: string) => Promise<void>): Promise<string> =>
    cached(`${part}-${tools.buildId}`, async (folder) => {
      await prepareBuild(folder, { msquic: tools.msquic, tls: await tlsLibrary(notify) });
      await build(folder);
    });
  const keys = await inBuildFolder('identity', (folder) => make(folder, ['identity.pem']));
  const identity = join(keys, 'identity.pem');
  if (name === 'tuned') {
    const plain = async (): Promise<string> => (await program('plain', notify)).path;
    const folder = await inBuildFolder('tuned', (empty) => buildTuned(empty, identity, plain, notify));
    return { path: join(folder, 'virtual'), identity };
  }
  const folder = await inBuildFolder('plain', (empty) => {
    notify('Building the plain and real-time emulators (about 20 s, once a machine)');
    return make(empty, ['plain/virtual', 'plain/sanitized', 'plain/endpoint', 'plain/link']);
  });
  return { path: join(folder, 'plain', name === 'plain' ? 'virtual' : name), identity };
}
