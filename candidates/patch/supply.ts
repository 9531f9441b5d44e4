import { type Part, parts } from './diff.ts';
import { allItems, definitionsIn, type Item, itemOf, type Outlines } from './outline.ts';
import { neededHeaders } from './standard-headers.ts';
import { endOf } from './tokens.ts';

/**
 * Adds what the source certainly lacks: standard headers, and a declaration above each first use. Functions that are
 * not in `known` move above their first caller. A source that lacks nothing is left as it is.
 */
export function supply(files: Outlines, known: (name: string) => boolean): Outlines {
  return withHeaders(ordered(files, known));
}

function withHeaders(files: Outlines): Outlines {
  const defined = new Set(definitionsIn(allItems(files)).keys());
  const supplied = { ...files };
  for (const part of parts.toReversed()) {
    const visible = part === 'code' ? allItems(supplied) : files.header.items;
    const included = visible.filter(({ kind }) => kind === 'include' || kind === 'conditional');
    const spelled = included.map(({ tokens }) => tokens.map(({ text }) => text).join('')).join('\n');
    const missing = neededHeaders(files[part].items, defined)
      .filter((header) => !spelled.includes(`<${header}>`) && !spelled.includes(`"${header}"`))
      .map((header) => itemOf(`#include <${header}>`, '\n'));
    const at = files[part].items.findIndex(({ kind }) => kind === 'include' || kind === 'directive') + 1;
    supplied[part] = { ...files[part], items: files[part].items.toSpliced(at, 0, ...missing) };
  }
  return supplied;
}

function ordered(files: Outlines, known: (name: string) => boolean): Outlines {
  const definitions = movableDefinitions(allItems(files));
  const placed: Record<Part, Item[]> = { header: [], code: [] };
  const [started, declared, expanded] = [new Set<Item>(), new Set<string>(), new Set<Item>()];

  const place = (item: Item, part: Part, moved: boolean): void => {
    if (started.has(item)) return;
    started.add(item);
    // A macro's body needs its names only where the macro is used.
    if (!isMacro(item)) for (const name of item.uses) if (!item.names.includes(name)) need(name, part);
    placed[part].push(moved && !item.lead.startsWith('\n\n') ? { ...item, lead: `\n${item.lead}` } : item);
    for (const name of item.names) declared.add(name);
  };

  const need = (name: string, part: Part): void => {
    const item = definitions.get(name);
    if (!item || (part === 'header' && item.kind !== 'type' && !isMacro(item))) return;
    if (isMacro(item) && !expanded.has(item)) {
      expanded.add(item);
      for (const inner of item.uses) if (!item.names.includes(inner)) need(inner, part);
    }
    if (declared.has(name)) return;
    const staysBelow = item.kind === 'function' && (known(name) || started.has(item));
    // A signature can name a function too, even its own.
    if (staysBelow) declared.add(name);
    place(staysBelow ? prototypeOf(item) : item, part, true);
  };

  for (const part of parts.toReversed()) for (const item of files[part].items) place(item, part, false);
  return { code: { ...files.code, items: placed.code }, header: { ...files.header, items: placed.header } };
}

const isMacro = ({ kind }: Item): boolean => kind === 'macro' || kind === 'conditional';

/** Where a name is defined twice or undefined, its meaning depends on its place. */
function movableDefinitions(items: Item[]): Map<string, Item> {
  const definitions = definitionsIn(items);
  const last = new Map(definitions);
  for (const item of items) {
    if (item.kind === 'directive') definitions.delete(item.tokens[2]?.text ?? '');
    if (item.kind === 'prototype') continue;
    for (const name of item.names) if (last.get(name) !== item) definitions.delete(name);
  }
  return definitions;
}

function prototypeOf({ text, tokens }: Item): Item {
  const lastOfSignature = tokens[tokens.findIndex((token) => token.text === '{') - 1]!;
  return itemOf(`${text.slice(0, endOf(lastOfSignature))};`, '\n\n');
}
