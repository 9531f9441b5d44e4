import { bodyOf, isEnum, isStruct, readMembers } from '../patch/members.ts';
import { allItems, definitionsIn, type Item, type Outlines, sameTokens } from '../patch/outline.ts';
import type { Piece } from '../patch/pieces.ts';
import { spelling } from '../patch/tokens.ts';
import { shorteningIn } from './shortened.ts';
import { isExcerptOf } from './updates.ts';

export const maxProseCharacters = 400;

type Code = Pick<Piece, 'tokens'>;

// The replies of a round share their parents' tokens.
const spellings = new WeakMap<Piece['tokens'], string>();

export function spelled(pieces: readonly Code[]): string {
  for (const { tokens } of pieces) if (!spellings.has(tokens)) spellings.set(tokens, spelling(tokens));
  return ` ${pieces.map(({ tokens }) => spellings.get(tokens)).join(' ')} `;
}

/** What became of the source, to hold a reply's code against. */
export class Outcome {
  private readonly spellings: string[];
  readonly old: Map<string, Item>;
  readonly fresh: Map<string, Item>;
  readonly used: Set<string>;

  constructor(versions: Outlines[]) {
    const items = versions.map(allItems);
    this.spellings = items.map(spelled);
    this.old = definitionsIn(items[0]!);
    this.fresh = definitionsIn(items.at(-1)!);
    this.used = new Set(items.at(-1)!.flatMap(({ uses }) => uses));
  }

  candidateHas(code: Code): boolean {
    return this.spellings.at(-1)!.includes(spelled([code]));
  }

  /** Whether the parent has this code, and the candidate has it just as often. */
  keeps(code: Code): boolean {
    const [before, after] = [this.spellings[0]!, this.spellings.at(-1)!].map(
      (all) => all.split(spelled([code])).length,
    );
    return before! > 1 && before === after;
  }

  /** Whether every definition that has this code in the parent is as it was. */
  isUntouched(code: Code): boolean {
    const text = spelled([code]);
    return [...this.old].every(([name, item]) => !spelled([item]).includes(text) || !this.isChanged(name));
  }

  /** Whether some version has the item, or the item quotes one in short. */
  has(item: Item): boolean {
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

  isSpelled(piece: Code): boolean {
    return this.spellings.some((spelling) => spelling.includes(spelled([piece])));
  }

  isChanged(name: string): boolean {
    const [old, fresh] = [this.old.get(name), this.fresh.get(name)];
    return !old || !fresh || !sameTokens(old, fresh);
  }

  /** The definitions that a line names, and that the reply leaves as they were. */
  unchangedIn(line: string, kind: Item['kind']): Item[] {
    const names = line.slice(0, maxProseCharacters).match(/\w+/g) ?? [];
    return names.flatMap((name) =>
      this.old.get(name)?.kind === kind && !this.isChanged(name) ? this.old.get(name)! : [],
    );
  }
}
