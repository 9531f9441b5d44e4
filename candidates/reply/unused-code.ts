import type { TargetName } from '../../campaign/source.ts';
import { readMember } from '../patch/declaration.ts';
import { bodyOf, isEnum, isStruct, readMembers } from '../patch/members.ts';
import { allItems, definitionsIn, isDefinition, type Item, type Outlines, sameTokens } from '../patch/outline.ts';
import type { Piece } from '../patch/pieces.ts';
import { codeTokens, spelling, tokenize } from '../patch/tokens.ts';
import { type Omission, unpatchable } from './account.ts';
import type { ParsedBlock } from './block.ts';
import { holdsCode, type ParsedSection } from './choose-blocks.ts';
import { isStatement } from './edits/lines.ts';
import { partOf, pathIn } from './edits/paths.ts';
import { changeToOtherFile, offered } from './edits/sort.ts';
import { isAside, isCommand, isDescription, isInstruction, sketchesIn } from './introduction.ts';
import { excerpt } from './rejected.ts';
import { shorteningIn } from './shortened.ts';
import { isExcerptOf } from './updates.ts';

const superseded = 'Left out, as a later version counts';
const unneeded = 'Left out, as nothing uses it';
const removal = /\b(?:remove|delete|drop) (?:this|these|the following|the lines?)\b/i;
const otherLanguage = /^(?:(?:ba)?sh|shell|console|python|py|json|ya?ml|math|latex|mermaid)$/;
const givenValue = new RegExp(
  String.raw`(?<type>(?:const \w+|#define) )?\b(?<name>\w+)[\x60*]*` +
    String.raw`(?: ?= ?|(?: from \S+)? (?:to|should (?:be|become)) [\x60*]*(?=\d)|(?<=#define \w+) )` +
    String.raw`(?<value>(?<!to |be |become )[^\x60;]+(?=[\x60;])|\d+(?:\.\d+)?)[\x60;*]*(?<end>[.:]?$|\. )?`,
  'g',
);
const maxProseCharacters = 400;

// The replies of a round share their parents' tokens.
const spellings = new WeakMap<Piece['tokens'], string>();

function spelled(pieces: readonly Piece[]): string {
  for (const { tokens } of pieces) if (!spellings.has(tokens)) spellings.set(tokens, spelling(tokens));
  return ` ${pieces.map(({ tokens }) => spellings.get(tokens)).join(' ')} `;
}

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
    if (!outcome.isCode(block)) return [];
    const lacking = outcome.lacking(block);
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
    return lacking.map((item) => outcome.omissionOf(item, block, blocks.slice(index + 1)));
  });
  const inProse = sections.flatMap(linesOf).flatMap((line) => (sketches.has(line) ? [] : outcome.valueInWords(line)));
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

/** What became of the source, to hold a reply's code against. */
class Outcome {
  private readonly spellings: string[];
  private readonly old: Map<string, Item>;
  private readonly fresh: Map<string, Item>;
  private readonly used: Set<string>;

  constructor(versions: Outlines[]) {
    const items = versions.map(allItems);
    this.spellings = items.map(spelled);
    this.old = definitionsIn(items[0]!);
    this.fresh = definitionsIn(items.at(-1)!);
    this.used = new Set(items.at(-1)!.flatMap(({ uses }) => uses));
  }

  /** C, as opposed to a formula, a sentence or another language. */
  isCode(block: ParsedBlock): boolean {
    if (block.items.some((item) => isDefinition(item) && this.old.has(item.names[0]!))) return true;
    return holdsCode(block) && !otherLanguage.test(block.language) && block.written.split('\n').some(isStatement);
  }

  /** The items of a block that neither quote the parent nor are in the candidate. */
  lacking({ items, introduction }: ParsedBlock): Item[] {
    const place = isInstruction(introduction) ? this.unchangedIn(introduction, 'function') : [];
    const isRemoval = isInstruction(introduction) && removal.test(introduction);
    return items.filter((item) => {
      // Prose with no fence around it can run on from a line that looks like code.
      if (item.tokens.some(({ text }) => text === '`')) return false;
      if (isRemoval) return this.spellings.at(-1)!.includes(spelled([item]));
      // A statement that is to go into one function is not there just because another has it.
      const isMisplaced = item.kind === 'other' && place.length > 0 && !spelled(place).includes(spelled([item]));
      return isMisplaced || !this.has(item);
    });
  }

  omissionOf(item: Item, block: ParsedBlock, later: ParsedBlock[]): Omission {
    const known = item.names.map((name) => this.fresh.get(name) ?? this.old.get(name)).find(Boolean);
    const member = memberNameOf(item);
    const isRedefined = later.some(
      ({ items, introduction }) =>
        !isAside(introduction) &&
        items.some(
          (each) =>
            (member ? memberNameOf(each) === member : isDefinition(each) && each.names[0] === item.names[0]) &&
            this.has(each),
        ),
    );
    const name = excerpt(member ?? item.names[0] ?? item.text);
    if (isRedefined) return { name, kind: superseded };
    if (member && !known && block.followsEdit && !isDescription(block.introduction)) {
      return unpatchable(
        `The reply declares ${name} under no heading of its own. Put it in an ADD MEMBER TO block, or leave it out.`,
      );
    }
    if (!isDefinition(item) || (item.kind === 'variable' && !known && this.isLocal(item, block))) {
      return this.fragment(item, block);
    }
    if (!known && !item.names.some((each) => this.used.has(each))) return { name, kind: unneeded };
    if (!block.followsEdit && known && this.isChanged(item.names[0]!)) return { name, kind: superseded };
    if (known && this.isChanged(item.names[0]!)) {
      return unpatchable(`The reply gives two versions of ${name}, and does not say which counts. Give one.`);
    }
    const heading = isStruct(item) ? 'ADD MEMBER TO' : item.kind === 'function' ? 'UPDATE FUNCTION' : 'UPDATE VARIABLE';
    return unpatchable(
      `The reply defines ${name} under no heading of its own. Put ${heading} ${name} above it, or leave it out.`,
    );
  }

  /** A sentence such as "Then set `kGain` to 2", where the constant stays as it was. */
  valueInWords(line: string): Omission[] {
    const text = line.slice(0, maxProseCharacters);
    return [...text.matchAll(givenValue)].flatMap(({ groups }) => {
      const { type, name = '', value = '', end } = groups!;
      const constant = [...this.unchangedIn(name, 'variable'), ...this.unchangedIn(name, 'macro')][0];
      if (!constant || spelled([constant]).includes(` ${spelling(codeTokens(value))} `)) return [];
      // "Lower `kGain` to 2 under loss" may well describe what a function does.
      const isMeant = type
        ? !isAside(text) && (isInstruction(text) || !isDescription(text))
        : isCommand(text) && end !== undefined;
      if (!isMeant) return { name: excerpt(name), kind: 'Left as it was, though the prose gives another value' };
      return unpatchable(
        `The reply changes ${excerpt(name)} in words only. Give its definition under UPDATE VARIABLE ${excerpt(name)}.`,
      );
    });
  }

  private has(item: Item): boolean {
    const known = this.fresh.get(item.names[0] ?? '');
    if (known && (sameTokens(known, item) || item.kind === 'prototype')) return true;
    if (item.tokens[1]?.text === 'undef' || item.tokens[1]?.text === 'pragma') return true;
    if (known && item.kind === 'conditional') return true;
    if (known && isStruct(item)) return readMembers(bodyOf(item).body).members.every((each) => this.isSpelled(each));
    if (this.isSpelled(item) || this.listsEnumerators(item)) return true;
    const quoted = [known, this.old.get(item.names[0] ?? '')];
    return quoted.some((whole) => whole && shorteningIn(item, whole) !== undefined && isExcerptOf(item, whole));
  }

  private listsEnumerators({ tokens }: Item): boolean {
    const entries = spelling(tokens)
      .split(/ [,;] ?/)
      .filter(Boolean);
    return entries.every((entry) => {
      const type = this.fresh.get(entry.split(' ')[0]!);
      return type !== undefined && isEnum(type) && spelled([type]).includes(` ${entry} `);
    });
  }

  private isSpelled(piece: Piece): boolean {
    return this.spellings.some((spelling) => spelling.includes(spelled([piece])));
  }

  /** A declaration among statements, or one with no value, is a local variable or a member. */
  private isLocal({ tokens }: Item, { items }: ParsedBlock): boolean {
    return (
      tokens.some(({ text }) => text === '->') ||
      !tokens.some(({ text }) => text === '=') ||
      items.some(({ kind }) => kind === 'other')
    );
  }

  private fragment(item: Item, { introduction, followsEdit, code }: ParsedBlock): Omission {
    const name = excerpt(item.text);
    const comments = tokenize(code).flatMap(({ kind, text }) => (kind === 'comment' ? text.replace(/^\W+/, '') : []));
    const remarks = [introduction, ...comments.slice(0, 1)];
    const isAskedFor = remarks.some((line) => isInstruction(line) || this.unchangedIn(line, 'function').length > 0);
    const isOfSource = item.tokens.some(({ text }) => text === '->' || this.fresh.has(text));
    if (!isOfSource || !(isAskedFor || (followsEdit && !isDescription(introduction)))) return { name, kind: offered };
    return unpatchable(
      `The code ${name} is no whole definition, so it has no place. Give its whole function, or a diff.`,
    );
  }

  private isChanged(name: string): boolean {
    const [old, fresh] = [this.old.get(name), this.fresh.get(name)];
    return !old || !fresh || !sameTokens(old, fresh);
  }

  /** The definitions that a line names, and that the reply leaves as they were. */
  private unchangedIn(line: string, kind: Item['kind']): Item[] {
    const names = line.slice(0, maxProseCharacters).match(/\w+/g) ?? [];
    return names.flatMap((name) =>
      this.old.get(name)?.kind === kind && !this.isChanged(name) ? this.old.get(name)! : [],
    );
  }
}
