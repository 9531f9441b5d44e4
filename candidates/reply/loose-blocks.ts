import { definitionsIn, isDefinition, type Item, sameTokens } from '../patch/outline.ts';
import type { ParsedBlock } from './block.ts';
import { holdsCode, isAside } from './choose-blocks.ts';
import { Rejected } from './rejected.ts';

type Definitions = ReadonlyMap<string, Item>;

/** A bare `uint64_t Count;` is more likely a member than a global. */
const standsAlone = (item: Item): boolean =>
  item.kind !== 'other' && (item.kind !== 'variable' || item.tokens.some(({ text }) => text === '='));

/** Whole functions of the parent, rewritten after the first heading with none of their own. */
export function unheadedRewrites(blocks: ParsedBlock[], given: Definitions, known: Definitions): Item[] {
  const isRewrite = (item: Item): boolean => {
    const old = known.get(item.names[0]!);
    return item.kind === 'function' && old !== undefined && !given.has(item.names[0]!) && !sameTokens(old, item);
  };
  return blocks.filter((block) => !isAside(block)).flatMap(({ items }) => items.filter(isRewrite));
}

/** From blocks under no heading, the includes and the new definitions that the updates use. The rest are examples. */
export function neededDefinitions(blocks: ParsedBlock[], uses: string[], isDefined: (name: string) => boolean): Item[] {
  const loose = blocks.filter(({ items }) => items.every(standsAlone)).flatMap(({ items }) => items);
  const offered = definitionsIn(loose);
  const needed = new Set(loose.filter(({ kind }) => kind === 'include'));
  const names = new Set(uses);
  for (const name of names) {
    const item = offered.get(name);
    if (!item || needed.has(item) || item.names.some(isDefined)) continue;
    needed.add(item);
    for (const inner of item.uses) names.add(inner);
  }
  return loose.filter((item) => needed.has(item));
}

/** With no heading at all, the code is taken only if all of it is definitions and some rewrite a function. */
export function definitionsWithoutHeadings(blocks: ParsedBlock[], known: Definitions): Item[] {
  const items = blocks.filter((block) => holdsCode(block) && !isAside(block)).flatMap((block) => block.items);
  const rewrites = (item: Item): boolean => isDefinition(item) && item.kind === 'function' && known.has(item.names[0]!);
  if (items.some(rewrites) && items.every(standsAlone)) return items;
  const found = items.length > 0 ? 'has code, but no heading says what it updates' : 'has no update block';
  throw new Rejected(
    'unparsed',
    `The reply ${found}. Expected UPDATE FUNCTION, UPDATE VARIABLE or ADD MEMBER TO, a diff, or a whole file.`,
  );
}
