import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Source } from '../../campaign/source.ts';

/** The declared type of each member or function, by its name. Null where two of one name differ. */
export type Declared = Map<string, string | null>;

/** What the names in a controller's expressions stand for, but for a function's own variables. */
export interface Names {
  source: Source;
  /** Those of the controller's two files. */
  own: Declared;
  /** The type of a name that MsQuic declares. */
  foreign(name: string): string | null | undefined;
  /** The text that a constant or a macro without parameters stands for. */
  definitions: Map<string, string>;
}

const member = /^[ \t]+(?:const )?(\w+) +(\w+)(?: *\[\w+\])?( *: *\d+)?;/gm;
const result = /^(?:(?:static|inline|\w*INLINE)\s+)*(\w+)\s+(\w+)\(/gm;
const constant = /^(?:static +)?const +(\w+) +(\w+)(\[\w*\])? *=([^;]*);/gm;
const macro = /^#define +(\w+)[ \t]+([^\n\\]+)$/gm;

/** MsQuic's settings each have a bit of their own name, which says that they are set. */
const isNoDeclaration = /^\s*return|uint64_t +\w+ *: *1;/;

const withoutComments = (text: string): string => text.replace(/\/\/.*|\/\*[^]*?\*\//g, '');

function declaredIn(headers: string, code = ''): Declared {
  const declared: Declared = new Map();
  const found = [...headers.matchAll(member), ...`${headers}\n${code}`.matchAll(result)];
  for (const [, written, name, width] of found.filter(([text]) => !isNoDeclaration.test(text))) {
    // A narrow bit-field is an int in arithmetic, whatever it is declared as.
    const type = width ? null : written!;
    declared.set(name!, declared.has(name!) && declared.get(name!) !== type ? null : type);
  }
  return declared;
}

export async function msquicTypes(msquicFolder: string): Promise<Declared> {
  const core = join(msquicFolder, 'src/core');
  const own = (await readdir(core)).filter((name) => name.endsWith('.h') && !/^(bbr|cubic)/.test(name));
  const paths = [...own.map((name) => join(core, name)), join(msquicFolder, 'src/inc/quic_platform_posix.h')];
  const headers = withoutComments((await Promise.all(paths.map((path) => readFile(path, 'utf8')))).join('\n'));
  const numbers = [...headers.matchAll(macro)].filter(([, , value]) => /^\d{1,4}$/.test(value!.trim()));
  return new Map([...declaredIn(headers), ...numbers.map(([, name]) => [name!, 'uint16_t'] as const)]);
}

export function namesOf(source: Source, foreign: Names['foreign']): Names {
  const [header, code] = [withoutComments(source.header), withoutComments(source.code)];
  const [own, definitions] = [declaredIn(header, code), new Map<string, string>()];
  for (const [, type, name, isArray, value] of `${header}\n${code}`.matchAll(constant)) {
    own.set(name!, type!);
    if (!isArray) definitions.set(name!, `(${type})(${value})`);
  }
  for (const [, name, value] of `${header}\n${code}`.matchAll(macro)) {
    // Without parentheses, a macro's operators would mix with those around it.
    const isWhole = /^(\w+|\([^()]*\))$/.test(value!.trim());
    definitions.set(name!, isWhole && !definitions.has(name!) ? value! : '');
  }
  return { source, own, foreign, definitions };
}
