import { readFileSync } from 'node:fs';
import { readFile, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { targets } from '../../campaign/source.ts';
import { cached, type Notify } from './cache.ts';
import { fitToolchain } from './fit.ts';
import { make, prepareBuild } from './make.ts';
import { runTool } from './tools.ts';

/** What compiling a candidate needs. It takes seconds to build, so `check` does not wait for the emulator. */
export interface CandidateKit {
  headers: string;
  flags: string[];
  libgcc: string;
  /** The names that MsQuic or the C library define. */
  takenNames: Set<string>;
  /** Those that a controller may use, besides maths and memory functions. */
  imports: Set<string>;
}

const codeFlags = ['-O1', '-fPIC', '-fvisibility=hidden', '-fno-stack-protector', '-ffp-contract=off', '-pipe'];
const kits = new Map<string, CandidateKit>();

export async function candidateKit(notify: Notify): Promise<CandidateKit> {
  const { buildId, msquic } = await fitToolchain(notify);
  const folder = await cached(`headers-${buildId}`, (empty) => buildKit(empty, msquic));
  const known = kits.get(folder);
  if (known) return known;
  const stored = JSON.parse(await readFile(join(folder, 'kit.json'), 'utf8')) as CandidateKit;
  const kit = {
    ...stored,
    headers: join(folder, 'candidate'),
    takenNames: new Set(stored.takenNames),
    imports: new Set(stored.imports),
  };
  kits.set(folder, kit);
  return kit;
}

async function buildKit(folder: string, msquic: string): Promise<void> {
  await prepareBuild(folder, { msquic });
  const headers = join(folder, 'candidate');
  const defines = (await readFile(join(headers, 'defines'), 'utf8')).trim().split(/\s+/);
  const flags = [...defines, '-DCCFORGE_CANDIDATE', '-U_FORTIFY_SOURCE', ...codeFlags];
  await runTool('gcc', [...flags, '-w', '-I.', 'prefix.h', '-o', 'prefix.h.gch'], headers);
  const libgcc = await runTool('gcc', ['-print-libgcc-file-name'], folder);
  const takenNames = [...(await msquicNames(msquic)), ...(await libraryNames(folder))];
  await make(folder, ['stock-imports.list']);
  const lists = ['own/controller/imports.list', 'stock-imports.list'];
  const imports = lists.flatMap((list) => readFileSync(join(folder, list), 'utf8').match(/\w+/g) ?? []);
  await writeFile(join(folder, 'kit.json'), JSON.stringify({ flags, libgcc, takenNames, imports }));
}

async function msquicNames(msquic: string): Promise<string[]> {
  const rewritable = Object.values(targets).flatMap(({ code, header }): string[] => [code, header]);
  const names: string[] = [];
  for (const folder of ['src/core', 'src/inc', 'src/platform'].map((part) => join(msquic, part))) {
    for (const file of (await readdir(folder)).filter((name) => /\.[ch]$/.test(name) && !rewritable.includes(name))) {
      // MsQuic starts a line with the name of each function that it declares or defines.
      const declared = /^(\w+)\(|^extern [\w *]*?(\w+)(?:\[\w*\])?;/gm;
      for (const match of (await readFile(join(folder, file), 'utf8')).matchAll(declared)) {
        names.push(match[1] ?? match[2] ?? '');
      }
    }
  }
  return names;
}

async function libraryNames(folder: string): Promise<string[]> {
  const paths = await Promise.all(
    ['libc.so.6', 'libm.so.6'].map((name) => runTool('gcc', [`-print-file-name=${name}`], folder)),
  );
  const symbols = await runTool('readelf', ['--dyn-syms', '--wide', ...paths], folder);
  return [...symbols.matchAll(/ (\w+)@/g)].map((match) => match[1] ?? '');
}
