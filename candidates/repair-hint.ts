import { type Source, targets } from '../campaign/source.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { compile } from '../emulator/toolchain/compile.ts';
import { msquicFolder } from '../emulator/toolchain/msquic.ts';
import { parts } from './patch/diff.ts';
import { membersOf, msquicStructs, ownStruct, type Struct } from './structs.ts';

const linesBefore = 2;
const maxLineCharacters = 200;
/** Of a larger struct, such as the connection, only the members' names are given. */
const maxDeclarations = 60;

/**
 * What a writer needs beside a compiler's error: the line, since its number counts in a file that the writer never saw,
 * and the members that a struct really has.
 */
export async function repairHintFor(source: Source, notify: Notify): Promise<string | null> {
  // A cached error may count the lines of a source that differs in its comments.
  const compiled = await compile(source, notify);
  if (compiled.status !== 'uncompilable') return null;
  const error = compiled.reason;
  const name = /'(?:const |volatile |struct |union )*(\w+)'(?: \{aka '[^']*'\})? has no member/.exec(error)?.[1];
  const struct = name && (ownStruct(source, name) ?? (await msquicStructs(await msquicFolder(notify), [name]))[0]);
  const hints = [linesAtFault(source, error), struct && `The members of ${name}:\n${listMembers(struct)}`];
  return hints.filter(Boolean).join('\n\n') || null;
}

function linesAtFault(source: Source, error: string): string | undefined {
  const [, file, number] = /^([\w.]+):(\d+):/.exec(error) ?? [];
  const part = parts.find((part) => targets[source.target][part] === file);
  if (!part) return undefined;
  const lines = source[part].split('\n').slice(Math.max(0, Number(number) - 1 - linesBefore), Number(number));
  const marked = lines.map(
    (line, index) => (index === lines.length - 1 ? '> ' : '  ') + line.slice(0, maxLineCharacters),
  );
  return [`The line at fault, in ${file} with the edits applied:`, ...marked].join('\n');
}

function listMembers(struct: Struct): string {
  const members = membersOf(struct).filter(({ names }) => names.length > 0);
  if (members.length > maxDeclarations) return members.flatMap(({ names }) => names).join(', ');
  return members
    .map(({ text }) =>
      text
        .replace(/\/\/.*/g, '')
        .replace(/\s+/g, ' ')
        .trim(),
    )
    .join('\n');
}
