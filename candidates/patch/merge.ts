import { excerpt, Rejected } from '../reply/rejected.ts';
import { parts } from './diff.ts';
import { addEnumerators, addMembers, bodyOf, isEnum, isStruct } from './members.ts';
import { definitionsIn, isDefinition, type Item, type Outlines, sameTokens } from './outline.ts';
import { spelling } from './tokens.ts';

/** What a reply asks for, in the order in which it asks. */
export interface Updates {
  items: Item[];
  members: { struct: string; code: string }[];
}

type Files = Record<keyof Outlines, Item[]>;

/** Each definition takes the place of the one of its name. New ones go where `ordered` can find them. */
export function merge(parent: Outlines, { items, members }: Updates): Outlines {
  const files: Files = { code: [...parent.code.items], header: [...parent.header.items] };
  const defined = definitionsIn([...files.header, ...files.code, ...items]);
  const givenNames = definitionsIn(items);
  for (const item of items) {
    const isSupplied = item.kind === 'prototype' && item.names.every((name) => defined.has(name));
    const clearsForUpdate = item.tokens[1]?.text === 'undef' && givenNames.has(item.tokens[2]!.text);
    if (!isSupplied && !clearsForUpdate && !replace(files, item)) add(files.code, item);
  }
  for (const { struct, code } of members) extend(files, struct, code);
  return { code: { ...parent.code, items: files.code }, header: { ...parent.header, items: files.header } };
}

function replace(files: Files, item: Item): boolean {
  const names = new Set(item.names);
  const isRival = (old: Item): boolean =>
    isDefinition(item) ? isDefinition(old) && old.names.some((name) => names.has(name)) : sameTokens(old, item);
  for (const part of parts) {
    const [old, ...others] = files[part].filter(isRival);
    if (!old) continue;
    if (old.kind === 'variable' && old.names.some((name) => !names.has(name))) {
      throw new Rejected('unpatchable', `${excerpt(item.text)} redefines only part of ${excerpt(old.text)}.`);
    }
    const isStale = (each: Item): boolean =>
      each.kind === 'prototype' && names.has(each.names[0]!) && signatureOf(old) !== signatureOf(item);
    files[part] = files[part].filter((each) => !others.includes(each) && (part === 'header' || !isStale(each)));
    files[part][files[part].indexOf(old)] = successor(old, item);
    return true;
  }
  return false;
}

const signatureOf = ({ tokens }: Item): string =>
  spelling(
    tokens.slice(
      0,
      tokens.findIndex(({ text }) => text === '{'),
    ),
  );

function successor(old: Item, item: Item): Item {
  if (sameTokens(old, item) || (item.kind === 'conditional' && old.kind === 'macro')) return old;
  if (isStruct(old) && isStruct(item)) return addMembers(old, bodyOf(item).body);
  return { ...item, lead: item.lead.trim() ? ownLead(item) : old.lead };
}

const ownLead = ({ lead }: Item): string => (lead.trim() ? `\n\n${lead.trim()}\n` : '\n\n');

function add(code: Item[], item: Item): void {
  if (item.kind === 'include') {
    code.splice(code.findIndex(({ kind }) => kind === 'include') + 1, 0, { ...item, lead: '\n' });
    return;
  }
  const firstFunction = code.findIndex(({ kind }) => kind === 'function' || kind === 'prototype');
  const goesLast = item.kind === 'function' || item.kind === 'other' || firstFunction < 0;
  code.splice(goesLast ? code.length : firstFunction, 0, { ...item, lead: ownLead(item) });
}

function extend(files: Files, name: string, code: string): void {
  for (const items of Object.values(files)) {
    const index = items.findIndex((item) => (isStruct(item) || isEnum(item)) && item.names.includes(name));
    const type = items[index];
    if (!type) continue;
    items[index] = isStruct(type) ? addMembers(type, code) : addEnumerators(type, code);
    return;
  }
  const known = [...files.header, ...files.code].filter(isStruct).map(({ names }) => names[0]);
  const choices = known.slice(0, 5).join(' or ');
  throw new Rejected('unpatchable', `The source has no struct ${excerpt(name)}. Members can go to ${choices}.`);
}
