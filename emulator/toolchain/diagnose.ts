import { copyFile, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Source, targets } from '../../campaign/source.ts';
import type { Notify } from './cache.ts';
import { capture } from './capture.ts';
import { compilerLimits } from './compile.ts';
import { candidateKit } from './headers.ts';
import { toolchain } from './identity.ts';
import { removeFolder, scratchFolder } from './scratch.ts';
import { requireTool } from './tools.ts';

export interface Diagnostic {
  file: string;
  line: number;
  message: string;
  /** Such as `-Wunused-variable`. */
  option: string | undefined;
  /** The compiler's whole line. */
  text: string;
}

export interface Diagnosis {
  /** What MsQuic's own build would stop at. */
  warnings: Diagnostic[];
  /** Implicit conversions that may change a value, which gcc allows there. */
  conversions: Diagnostic[];
  /** Each function in gcc's SSA form, where every value has a declared type and every statement its line. */
  intermediateCode: string;
}

// Those of MsQuic's release build with gcc, less -Werror, so that the list is whole.
const msquicFlags = [
  ...['-O3', '-fPIC', '-Wall', '-Wextra', '-Wformat=2'],
  ...['-Wno-type-limits', '-Wno-unknown-pragmas', '-Wno-multichar', '-Wno-missing-field-initializers'],
];
const conversionOptions = ['-Wconversion', '-Wfloat-conversion'];

/** gcc places a warning from within one of MsQuic's macros or inline functions there, and then says who used it. */
function diagnosticsIn(stderr: string, ownFiles: string[]): Diagnostic[] {
  const lines = stderr.split('\n').map((line) => line.replace(/^\S*\/(?=[\w.]+:\d)/, ''));
  const ownPlace = (line: string): RegExpExecArray | undefined => {
    const place = /([\w.]+):(\d+):/.exec(line);
    return place && ownFiles.includes(place[1]!) ? place : undefined;
  };
  const complains = (line: string): boolean => /: (warning|error): /.test(line);
  return lines.flatMap((text, index) => {
    if (!complains(text)) return [];
    const next = lines.findIndex((line, at) => at > index && !line.includes(': note: '));
    const expansions = lines.slice(index + 1, next).filter((line) => line.includes('in expansion of macro'));
    const callers = lines.slice(0, index).reverse();
    const inlinedFrom = callers
      .slice(
        0,
        callers.findIndex((line) => !line.includes('inlined from')),
      )
      .reverse();
    const place = [text, ...expansions, ...inlinedFrom].map(ownPlace).findLast(Boolean);
    const [, message = '', option] = /: (?:warning|error): (.*?)(?: \[(-W[^\]]+)\])?$/.exec(text)!;
    return place ? { file: place[1]!, line: Number(place[2]), message, option, text } : [];
  });
}

/** What gcc says of a source that ccforge has compiled, when it builds it as MsQuic does. */
export async function diagnose(source: Source, notify: Notify): Promise<Diagnosis> {
  const { msquic } = await toolchain(notify);
  const defines = (await candidateKit(notify)).flags.filter((flag) => /^-D|^-fms/.test(flag));
  const { code, header } = targets[source.target];
  const folder = await scratchFolder();
  try {
    const core = join(msquic, 'src/core');
    const headers = (await readdir(core)).filter((name) => name.endsWith('.h') && name !== header);
    await Promise.all(headers.map((name) => copyFile(join(core, name), join(folder, name))));
    await writeFile(join(folder, code), source.code);
    await writeFile(join(folder, header), source.header);
    const args = [
      ...[...defines, ...msquicFlags, ...conversionOptions, '-Wno-sign-conversion', '-fno-diagnostics-show-caret'],
      ...[`-I${join(msquic, 'src/inc')}`, '-fdump-tree-ssa-lineno=dump', '-S', code],
    ];
    const { failed, stderr } = await capture(requireTool('prlimit'), [...compilerLimits, 'gcc', ...args], {
      cwd: folder,
      env: { PATH: process.env.PATH, LC_ALL: 'C', TMPDIR: folder },
    });
    const all = diagnosticsIn(stderr, [code, header]);
    const conversions = all.filter(({ option }) => conversionOptions.includes(option ?? ''));
    const warnings = all.filter((each) => !conversions.includes(each));
    if (failed && !warnings.some(({ text }) => text.includes(': error: '))) {
      const message = `gcc could not check it: ${stderr.trim().split('\n').at(-1) || 'it was killed'}`;
      warnings.push({ file: code, line: 1, message, option: undefined, text: message });
    }
    return { warnings, conversions, intermediateCode: await readFile(join(folder, 'dump'), 'utf8').catch(() => '') };
  } finally {
    await removeFolder(folder);
  }
}
