import type { TargetName } from '../../campaign/source.ts';
import { readMember } from '../patch/declaration.ts';
import { isStruct } from '../patch/members.ts';
import { isDefinition, type Item, type Outlines } from '../patch/outline.ts';
import { tokenize } from '../patch/tokens.ts';
import { type Omission, unpatchable } from './account.ts';
import type { ParsedBlock } from './block.ts';
import { holdsCode, type ParsedSection } from './choose-blocks.ts';
import { isStatement } from './edits/lines.ts';
import { partOf, pathIn } from './edits/paths.ts';
import { changeToOtherFile, offered } from './edits/sort.ts';
import { isAside, isDescription, isInstruction, sketchesIn } from './introduction.ts';
import { Outcome, spelled } from './outcome.ts';
import { excerpt } from './rejected.ts';
import { statementsInWords } from './statements-in-words.ts';
import { valueInWords } from './values-in-words.ts';

const superseded = 'Left out, as a later version counts';
const unneeded = 'Left out, as nothing uses it';
const removal = /\b(?:remove|delete|drop) (?:this|these|the following|the lines?)\b/i;
const otherLanguage = /^(?:(?:ba)?sh|shell|console|python|py|json|ya?ml|math|latex|mermaid)$/;

/**
 * The code in a reply's blocks and sentences that the candidate lacks. It looks at the candidate itself, and so does
 * not depend on what the readers believe they took. `versions` runs from the parent to the candidate.
 */
export function unusedCode(sections: ParsedSection[], versions: Outlines[], target: TargetName): Omission[] {
  const outcome = new Outcome(versions);
  const blocks = sections.flatMap((section) => section.blocks);
  const firstEdit = sections.findIndex(({ heading, hasEdit }) => heading?.firm || hasEdit);
  const opening = sections.slice(0, sections[firstEdit]?.heading ? firstEdit : firstEdit + 1);
  const linesOf = ({ heading, prose }: ParsedSection): string[] => (heading ? [heading.text, ...prose] : prose);
  const sketches = new Set(sketchesIn(opening.flatMap(linesOf)));

  const inBlocks = blocks.flatMap((block, index): Omission[] => {
    if (!isCode(outcome, block)) return [];
    const lacking = lackingFrom(outcome, block);
    if (lacking.length === 0) return [];
    const name = excerpt(lacking[0]!.names[0] ?? lacking[0]!.text);
    const named = pathIn(block.introduction);
    if (named && !partOf(named.path, target) && (named.isLabel || isInstruction(block.introduction))) {
      return [changeToOtherFile(named.path, target)];
    }
    if (isAside(block.introduction) || (sketches.has(block.introduction) && !block.followsEdit))
      return [{ name, kind: offered }];
    if (/^(?:diff|patch)$/.test(block.language))
      return [unpatchable(`The diff with ${name} marks no line with \`+\` or \`-\`.`)];
    return lacking.map((item) => omissionOf(outcome, item, block, blocks.slice(index + 1)));
  });
  const inProse = sections
    .flatMap(linesOf)
    .flatMap((line) =>
      sketches.has(line) ? [] : [...valueInWords(outcome, line), ...statementsInWords(outcome, line)],
    );
  return [...inBlocks, ...inProse];
}

/** The name that a declaration with a type and no value would have as a member. */
function memberNameOf({ kind, tokens }: Item): string | undefined {
  const mayBeMember =
    (kind === 'variable' || kind === 'other') && !tokens.some(({ text }) => /^(?:[=(]|return|goto)$/.test(text));
  return mayBeMember && /^(?:\w+_t|[A-Z][A-Z_]+|int|unsigned|double|float|struct)$/.test(tokens[0]!.text)
    ? readMember(tokens)[0]
    : undefined;
}

/** C, as opposed to a formula, a sentence or another language. */
function isCode(outcome: Outcome, block: ParsedBlock): boolean {
  if (block.items.some((item) => isDefinition(item) && outcome.old.has(item.names[0]!))) return true;
  return holdsCode(block) && !otherLanguage.test(block.language) && block.written.split('\n').some(isStatement);
}

/** The items of a block that neither quote the parent nor are in the candidate. */
function lackingFrom(outcome: Outcome, { items, introduction }: ParsedBlock): Item[] {
  const place = isInstruction(introduction) ? outcome.unchangedIn(introduction, 'function') : [];
  const isRemoval = isInstruction(introduction) && removal.test(introduction);
  return items.filter((item) => {
    // Prose with no fence around it can run on from a line that looks like code.
    if (item.tokens.some(({ text }) => text === '`')) return false;
    if (isRemoval) return outcome.candidateHas(item);
    // A statement that is to go into one function is not there just because another has it.
    const isMisplaced = item.kind === 'other' && place.length > 0 && !spelled(place).includes(spelled([item]));
    return isMisplaced || !outcome.has(item);
  });
}

function omissionOf(outcome: Outcome, item: Item, block: ParsedBlock, later: ParsedBlock[]): Omission {
  const known = item.names.map((name) => outcome.fresh.get(name) ?? outcome.old.get(name)).find(Boolean);
  const member = memberNameOf(item);
  const isRedefined = later.some(
    ({ items, introduction }) =>
      !isAside(introduction) &&
      items.some(
        (each) =>
          (member ? memberNameOf(each) === member : isDefinition(each) && each.names[0] === item.names[0]) &&
          outcome.has(each),
      ),
  );
  const name = excerpt(member ?? item.names[0] ?? item.text);
  if (isRedefined) return { name, kind: superseded };
  if (member && !known && block.followsEdit && !isDescription(block.introduction)) {
    return unpatchable(
      `The reply declares ${name} under no heading of its own. Put it in an ADD MEMBER TO block, or leave it out.`,
    );
  }
  if (!isDefinition(item) || (item.kind === 'variable' && !known && isLocal(item, block))) {
    return fragment(outcome, item, block);
  }
  if (!known && !item.names.some((each) => outcome.used.has(each))) return { name, kind: unneeded };
  if (!block.followsEdit && known && outcome.isChanged(item.names[0]!)) return { name, kind: superseded };
  if (known && outcome.isChanged(item.names[0]!)) {
    return unpatchable(`The reply gives two versions of ${name}, and does not say which counts. Give one.`);
  }
  const heading = isStruct(item) ? 'ADD MEMBER TO' : item.kind === 'function' ? 'UPDATE FUNCTION' : 'UPDATE VARIABLE';
  return unpatchable(
    `The reply defines ${name} under no heading of its own. Put ${heading} ${name} above it, or leave it out.`,
  );
}

/** A declaration among statements, or one with no value, is a local variable or a member. */
function isLocal({ tokens }: Item, { items }: ParsedBlock): boolean {
  return (
    tokens.some(({ text }) => text === '->') ||
    !tokens.some(({ text }) => text === '=') ||
    items.some(({ kind }) => kind === 'other')
  );
}

function fragment(outcome: Outcome, item: Item, { introduction, followsEdit, code }: ParsedBlock): Omission {
  const name = excerpt(item.text);
  const comments = tokenize(code).flatMap(({ kind, text }) => (kind === 'comment' ? text.replace(/^\W+/, '') : []));
  const remarks = [introduction, ...comments.slice(0, 1)];
  const isAskedFor = remarks.some((line) => isInstruction(line) || outcome.unchangedIn(line, 'function').length > 0);
  const isOfSource = item.tokens.some(({ text }) => text === '->' || outcome.fresh.has(text));
  if (!isOfSource || !(isAskedFor || (followsEdit && !isDescription(introduction)))) return { name, kind: offered };
  return unpatchable(
    `The code ${name} is no whole definition, so it has no place. Give its whole function, or a diff.`,
  );
}
