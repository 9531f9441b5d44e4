import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Source, targets } from '../campaign/source.ts';
import { bodyOf, isStruct, type Member, readMembers } from './patch/members.ts';
import { allItems, type Item, outline, outlineSource } from './patch/outline.ts';
import { loadParser } from './patch/parser.ts';

export type { Item as Struct };

const isNamed = (item: Item, name: string): boolean =>
  isStruct(item) && (item.names.includes(name) || item.tokens.slice(0, 3).some(({ text }) => text === name));

export const membersOf = (struct: Item): Member[] => readMembers(bodyOf(struct).body).members;

/** A struct that a controller defines itself. The parser must be loaded. */
export const ownStruct = (source: Source, name: string): Item | undefined =>
  allItems(outlineSource(source)).find((item) => isNamed(item, name));

/** Those of these structs that the headers in an MsQuic folder define, in the order of the names. */
export async function msquicStructs(msquic: string, names: string[]): Promise<Item[]> {
  await loadParser();
  const rewritable: string[] = Object.values(targets).map(({ header }) => header);
  const headers: string[] = [];
  for (const folder of ['src/core', 'src/inc'].map((part) => join(msquic, part))) {
    const files = (await readdir(folder)).filter((file) => file.endsWith('.h') && !rewritable.includes(file));
    for (const file of files.sort()) headers.push(await readFile(join(folder, file), 'utf8'));
  }
  const all = headers.join('\n').replaceAll('\r\n', '\n');
  // A header as a whole may stand inside a conditional, so each struct is cut out before it is read.
  return names.flatMap((name) => {
    const start = all.search(new RegExp(`^(typedef )?(struct|union) (QUIC_CACHEALIGN )?${name}\\s*\\{`, 'm'));
    if (start < 0) return [];
    const end = all.indexOf(';', all.indexOf('\n}', start));
    return outline(all.slice(start, end + 1)).items.filter(isStruct);
  });
}
