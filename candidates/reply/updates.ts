import { closest } from 'fastest-levenshtein';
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

/** What the sections ask for. `known` holds the parent's definitions, and `inspect` sees each block that counts. */
export function readUpdates(sections: ParsedSection[], known: Definitions, inspect: (code: string) => void): Updates {
  const headed = sections.flatMap(({ heading, ...rest }) => (heading ? [{ heading, ...rest }] : []));
  const choices = headed.map(({ heading, blocks }) => chooseBlocks(heading, blocks));
  const chosen = new Set(choices.flatMap(({ blocks }) => blocks));
  for (const { code } of chosen) inspect(code);
  const members = choices.flatMap((choice) => choice.members);
  const headedItems = choices.flatMap((choice) => choice.items);
  for (const [index, section] of headed.entries()) {
    requirePromise(section, choices[index]!, { items: headedItems, members }, inspect);
  }

  const loose = sections.flatMap(({ blocks }) => blocks).filter((block) => !chosen.has(block));
  const later = loose.slice(sections[0]!.blocks.length);
  const given =
    chosen.size === 0
      ? definitionsWithoutHeadings(loose, known)
      : [...headedItems, ...unheadedRewrites(later, definitionsIn(headedItems), known)];
  const givenNames = definitionsIn(given);
  const memberUses = members.flatMap(({ code }) => codeTokens(code).map(({ text }) => text));
  const uses = [...given.flatMap((item) => item.uses), ...memberUses];
  const items = latest([
    ...neededDefinitions(loose, uses, (name) => known.has(name) || givenNames.has(name)),
    ...given,
  ]);
  for (const item of items) if (!isStruct(item)) requireUnshortened(item, known.get(item.names[0] ?? ''));
  requireKnownFunction(
    headed.map(({ heading }) => heading),
    items,
    known,
  );
  return { items, members };
}

/** A firm heading promises a block that defines what it names. */
function requirePromise(
  { heading, blocks, prose }: ParsedSection & { heading: Heading },
  choice: Choice,
  reply: Updates,
  inspect: (code: string) => void,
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
  throw new Rejected('unparsed', `There is no code ${place}: the reply is cut off, or shortened to a remark.`);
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

function isExcerptOf(item: Item, whole: Item): boolean {
  const words = item.tokens.filter(({ text }) => text !== '...' && text !== '…');
  return whole.tokens.reduce((found, { text }) => found + Number(words[found]?.text === text), 0) === words.length;
}

/** A misspelt name would otherwise pass as a new helper that nothing calls. */
function requireKnownFunction(headings: Heading[], items: Item[], known: Definitions): void {
  const functions = items.filter(({ kind }) => kind === 'function').map(({ names }) => names[0]!);
  const used = new Set(
    [...known.values(), ...items].flatMap(({ uses, names }) => uses.filter((use) => use !== names[0])),
  );
  if (functions.some((name) => known.has(name))) return;
  const updated = new Set(headings.filter(({ updates }) => updates).flatMap(({ names }) => names));
  const stray = functions.find((name) => updated.has(name) && !used.has(name));
  if (stray === undefined) return;
  const nearest = closest(stray, [...known.keys()]);
  const reason = `The source has no function ${excerpt(stray)} to update, and nothing calls it. The nearest is ${nearest}.`;
  throw new Rejected('unpatchable', reason);
}
