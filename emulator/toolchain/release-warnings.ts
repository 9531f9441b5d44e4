import { execa } from 'execa';
import { cp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Source, targets } from '../../campaign/source.ts';
import type { Notify } from './cache.ts';
import { candidateKit } from './headers.ts';
import { toolchain } from './identity.ts';
import { removeFolder, scratchFolder } from './scratch.ts';
import { requireTool } from './tools.ts';

// Those of MsQuic's release build with gcc, less -Werror, so that the list is whole.
const msquicFlags = [
  ...['-O3', '-fPIC', '-Wall', '-Wextra', '-Wformat=2'],
  ...['-Wno-type-limits', '-Wno-unknown-pragmas', '-Wno-multichar', '-Wno-missing-field-initializers'],
];

/** What MsQuic's own build says of a source that ccforge has compiled. */
export async function releaseWarnings(source: Source, notify: Notify): Promise<string[]> {
  const { msquic } = await toolchain(notify);
  const defines = (await candidateKit(notify)).flags.filter((flag) => /^-D|^-fms/.test(flag));
  const { code, header } = targets[source.target];
  const folder = await scratchFolder();
  try {
    await cp(join(msquic, 'src/core'), folder, { recursive: true });
    await writeFile(join(folder, code), source.code);
    await writeFile(join(folder, header), source.header);
    const args = [...defines, ...msquicFlags, `-I${join(msquic, 'src/inc')}`, '-c', code];
    const options = {
      cwd: folder,
      env: { PATH: process.env.PATH, LC_ALL: 'C' },
      extendEnv: false,
      reject: false,
      timeout: 60_000,
    };
    const { stderr, failed } = await execa(requireTool('gcc'), args, options);
    const complaints = stderr.split('\n').filter((line) => /: (warning|error): /.test(line));
    return failed && complaints.length === 0 ? [`gcc could not check it: ${stderr}`] : complaints;
  } finally {
    await removeFolder(folder);
  }
}
