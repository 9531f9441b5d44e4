import { isStruct } from '../patch/members.ts';
import { definitionsIn, isDefinition, type Item, sameTokens } from '../patch/outline.ts';
import type { ParsedBlock } from './block.ts';
import { holdsCode, mayBeExample } from './choose-blocks.ts';
import { isInstruction } from './introduction.ts';
import { Rejected } from './rejected.ts';

type Definitions = ReadonlyMap<string, Item>;

/** A bare `uint64_t Count;` is more likely a member than a global. */
const standsAlone = (item: Item): boolean =>
  item.kind !== 'other' && (item.kind !== 'variable' || item.tokens.some(({ text }) => text === '='));

/**
 * The parent's definitions that are rewritten with no heading of their own. A constant is short enough to be shown as
 * an example, so it counts only where the prose asks for it.
 */
export function unheadedRewrites(blocks: ParsedBlock[], given: Definitions, known: Definitions): Item[] {
  const isRewrite = (item: Item, { introduction }: ParsedBlock): boolean => {
    const old = known.get(item.names[0]!);
    if (!old || !isDefinition(item) || given.has(item.names[0]!) || sameTokens(old, item)) return false;
    return item.kind === 'function' || isStruct(item) || (item.kind === old.kind && isInstruction(introduction));
  };
  return blocks
    .filter((block) => !mayBeExample(block))
    .flatMap((block) => block.items.filter((item) => isRewrite(item, block)));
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
  const items = blocks.filter((block) => holdsCode(block) && !mayBeExample(block)).flatMap((block) => block.items);
  const rewrites = (item: Item): boolean => isDefinition(item) && item.kind === 'function' && known.has(item.names[0]!);
  if (items.some(rewrites) && items.every(standsAlone)) return items;
  const found = items.length > 0 ? 'has code, but no heading says what it updates' : 'has no update block';
  throw new Rejected(
    'unparsed',
    `The reply ${found}. Expected UPDATE FUNCTION, UPDATE VARIABLE or ADD MEMBER TO, a diff, SEARCH/REPLACE blocks or a whole file.`,
  );
}
