import { isStruct } from '../patch/members.ts';
import type { Updates } from '../patch/merge.ts';
import { definitionsIn, isDefinition, type Item } from '../patch/outline.ts';
import { codeTokens } from '../patch/tokens.ts';
import { requireComplete } from './block.ts';
import { type Choice, chooseBlocks, defines, holdsCode, type ParsedSection } from './choose-blocks.ts';
import type { Heading } from './heading.ts';
import { definitionsWithoutHeadings, neededDefinitions, unheadedRewrites } from './loose-blocks.ts';
import { excerpt, Rejected } from './rejected.ts';
import { requireUnshortened, shorteningIn } from './shortened.ts';

type Definitions = ReadonlyMap<string, Item>;

const noChange =
  /\bno (?:\w+ )?(?:changes?|modifications?|updates?|members?)\b|\bnot (?:needed|changed)\b|^\W*(none|n\/a)\W*$/i;

/** What the blocks are applied to. */
export interface Base {
  known: Definitions;
  /** The definitions that the reply's other edits, or its whole file, have changed or added. Missing if it has neither. */
  edited?: Item[];
}

/** What the sections ask for. `inspect` sees each block that counts. */
export function readUpdates(
  sections: ParsedSection[],
  { known, edited }: Base,
  inspect: (code: string) => void,
): Updates {
  const headed = sections.flatMap(({ heading, ...rest }) => (heading ? [{ heading, ...rest }] : []));
  const choices = headed.map(({ heading, blocks }) => chooseBlocks(heading, blocks));
  const chosen = new Set(choices.flatMap(({ blocks }) => blocks));
  for (const { code } of chosen) inspect(code);
  const members = choices.flatMap((choice) => choice.members);
  const headedItems = choices.flatMap((choice) => choice.items);
  for (const [index, section] of headed.entries()) {
    // A heading may only name what a diff changes, there or further down.
    const isAnswered =
      edited &&
      !section.blocks.some(holdsCode) &&
      (section.hasEdit || section.heading.names.every((name) => defines(edited, name)));
    if (!isAnswered)
      requirePromise(section, choices[index]!, { items: headedItems, members }, inspect, index === headed.length - 1);
  }

  const loose = sections.flatMap(({ blocks }) => blocks).filter((block) => !chosen.has(block));
  const later = loose.filter((block) => block.followsEdit || !sections[0]!.blocks.includes(block));
  const given =
    chosen.size === 0 && !edited
      ? definitionsWithoutHeadings(loose, known)
      : [...headedItems, ...unheadedRewrites(later, definitionsIn([...(edited ?? []), ...headedItems]), known)];
  const givenNames = definitionsIn(given);
  const memberUses = members.flatMap(({ code }) => codeTokens(code).map(({ text }) => text));
  const uses = [...[...given, ...(edited ?? [])].flatMap((item) => item.uses), ...memberUses];
  const items = latest([
    ...neededDefinitions(loose, uses, (name) => known.has(name) || givenNames.has(name)),
    ...given,
  ]);
  for (const item of items) if (!isStruct(item)) requireUnshortened(item, known.get(item.names[0] ?? ''));
  return { items, members };
}

/** A firm heading promises a block that defines what it names. */
function requirePromise(
  { heading, blocks, prose }: ParsedSection & { heading: Heading },
  choice: Choice,
  reply: Updates,
  inspect: (code: string) => void,
  endsReply: boolean,
): void {
  const isGiven = (name: string): boolean =>
    defines(reply.items, name) || reply.members.some(({ struct, code }) => struct === name || code.includes(name));
  const missing = heading.names.find((name) => !isGiven(name));
  const code = blocks.filter((block) => holdsCode(block) && !choice.blocks.includes(block));
  const other = [...choice.blocks, ...code].flatMap(({ items }) => items).findLast((item) => isDefinition(item));
  const isUnanswered =
    choice.blocks.length === 0 && (heading.names.length === 0 ? code.length > 0 : other?.kind === 'function');
  if (!heading.firm || (missing === undefined && !isUnanswered)) return;

  const place = `under ${excerpt(heading.text)}`;
  for (const block of code) requireComplete(block, place);
  for (const block of code) inspect(block.code);
  const name = missing ?? heading.names[0];
  if (name && other) {
    const reason = `The heading names ${excerpt(name)}, but its block defines ${excerpt(other.names[0]!)}.`;
    throw new Rejected('unpatchable', reason);
  }
  if (code.length > 0) throw new Rejected('unpatchable', `The code ${place} is not a whole definition.`);
  const remarks = [heading.text, ...prose.slice(0, 1), ...blocks.map((block) => block.code)];
  if (remarks.some((remark) => noChange.test(remark.slice(0, 400)))) return;
  const hasRemark = blocks.length + prose.length > 0;
  if (endsReply && !hasRemark) throw new Rejected('unparsed', `The reply is cut off before the code ${place}.`);
  const fault = hasRemark ? 'is shortened to a remark' : 'is missing';
  throw new Rejected('unparsed', `The code ${place} ${fault}. Write it out in full, or leave the heading out.`);
}

/** A later definition supersedes an earlier one, unless it only quotes that one in short. */
function latest(items: Item[]): Item[] {
  const kept = new Map<string | Item, Item>();
  for (const item of items) {
    const key = isDefinition(item) && !isStruct(item) ? item.names.join() : item;
    const earlier = kept.get(key);
    if (!earlier || !shorteningIn(item, earlier) || !isExcerptOf(item, earlier)) kept.set(key, item);
  }
  return [...kept.values()];
}

export function isExcerptOf(item: Item, whole: Item): boolean {
  const words = item.tokens.filter(({ text }) => text !== '...' && text !== '…');
  return whole.tokens.reduce((found, { text }) => found + Number(words[found]?.text === text), 0) === words.length;
}
