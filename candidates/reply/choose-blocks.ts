import { bodyOf, isEnum, isStruct, readMembers } from '../patch/members.ts';
import type { Updates } from '../patch/merge.ts';
import { isDefinition, type Item } from '../patch/outline.ts';
import { isDirective } from '../patch/pieces.ts';
import { type ParsedBlock, requireComplete } from './block.ts';
import type { Heading } from './heading.ts';
import { mayBeAside } from './introduction.ts';
import { excerpt, Rejected } from './rejected.ts';
import type { Section } from './sections.ts';

export interface ParsedSection extends Section {
  blocks: ParsedBlock[];
}

/** What one heading stands over. Its other blocks are examples or loose definitions. */
export interface Choice extends Updates {
  blocks: ParsedBlock[];
}

export const mayBeExample = ({ introduction }: ParsedBlock): boolean => mayBeAside(introduction);

export const defines = (items: readonly Item[], name: string): boolean =>
  items.some((item) => isDefinition(item) && item.names.some((each) => each.toLowerCase() === name.toLowerCase()));

/** Real code, as opposed to a formula or a stray word. */
export const holdsCode = ({ items }: ParsedBlock): boolean =>
  items.some(({ tokens }) => tokens.some(({ text, kind }) => text === ';' || text === '{' || kind === 'directive'));

export function chooseBlocks(heading: Heading, blocks: ParsedBlock[]): Choice {
  const choice = heading.kind === 'members' ? chooseMembers(heading, blocks) : chooseDefinitions(heading, blocks);
  for (const block of choice.blocks) requireComplete(block, `under ${excerpt(heading.text)}`);
  return choice;
}

function chooseDefinitions({ names }: Heading, blocks: ParsedBlock[]): Choice {
  const lastThat = (fits: (block: ParsedBlock) => boolean): ParsedBlock | undefined =>
    blocks.findLast((block) => fits(block) && !mayBeExample(block)) ?? blocks.findLast(fits);
  const named = names.map((name) => lastThat(({ items }) => defines(items, name)));
  const unnamed = blocks.find(({ items }) => items.some((item) => isDefinition(item) || item.kind === 'include'));
  const chosen = blocks.filter((block) => (names.length > 0 ? named.includes(block) : block === unnamed));
  return { blocks: chosen, items: chosen.flatMap(({ items }) => items), members: [] };
}

function chooseMembers({ names, firm, text }: Heading, blocks: ParsedBlock[]): Choice {
  const isMembers = ({ code, items }: ParsedBlock): boolean =>
    items.some(isStruct) ||
    (items.length > 0 && readMembers(code).members.every((each) => each.names.length > 0 || isDirective(each)));
  const fitting = blocks.filter((block) => holdsCode(block) && isMembers(block));
  const fallback = firm ? (blocks.find(holdsCode) ?? blocks.find(({ items }) => items.length > 0)) : undefined;
  const block = fitting.find((each) => !mayBeExample(each)) ?? fitting[0] ?? fallback;
  if (!block) return { blocks: [], items: [], members: [] };

  const whole = block.items.find(
    (item) => (isStruct(item) || isEnum(item)) && names.some((name) => item.names.includes(name)),
  );
  const isTopLevel = ({ kind, text }: Item): boolean =>
    ['macro', 'include', 'type', 'function'].includes(kind) || /^(static )?const [^=;]*=/.test(text);
  const items = block.items.filter((item) => item !== whole && (whole !== undefined || isTopLevel(item)));
  const bare = block.items.filter((item) => !items.includes(item));
  if (bare.length === 0 && names.length > 0) {
    throw new Rejected('unpatchable', `The block under ${excerpt(text)} holds no member of ${excerpt(names[0]!)}.`);
  }
  if (bare.length > 0 && names.length === 0) throw new Rejected('unparsed', `${excerpt(text)} names no struct.`);
  const code = whole ? bodyOf(whole).body : bare.map((item) => item.lead + item.text).join('\n');
  return { blocks: [block], items, members: names.map((struct) => ({ struct, code })) };
}
