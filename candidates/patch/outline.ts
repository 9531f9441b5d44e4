import { LRUCache } from 'lru-cache';
import type { Source } from '../../campaign/source.ts';
import { type Declaration, readDeclaration } from './declaration.ts';
import type { Part } from './diff.ts';
import { isDirective, joinPieces, type Piece, splitPieces } from './pieces.ts';
import { spelling, type Token } from './tokens.ts';

/** A top-level piece of C, and what it defines. */
export interface Item extends Piece {
  kind: Declaration['kind'] | 'macro' | 'include' | 'conditional' | 'directive';
  names: string[];
  /** The names that it mentions, but for members and its own variables. */
  uses: string[];
}

export interface Outline {
  items: readonly Item[];
  tail: string;
}

export type Outlines = Record<Part, Outline>;

const itemFrom = (piece: Piece): Item => ({ ...piece, ...identify(piece), uses: usedNames(piece.tokens) });

export function outline(text: string): Outline {
  const { pieces, tail } = splitPieces(text);
  return { items: pieces.map(itemFrom), tail };
}

/** The single item that `text` holds, to be set after `lead`. */
export const itemOf = (text: string, lead: string): Item => ({ ...outline(text).items[0]!, lead });

export const render = ({ items, tail }: Outline): string => joinPieces(items, tail);

export const allItems = (files: Outlines): Item[] => [...files.header.items, ...files.code.items];

export const sameTokens = (a: Piece, b: Piece): boolean =>
  a.tokens.length === b.tokens.length && spelling(a.tokens) === spelling(b.tokens);

export const isDefinition = ({ kind, names }: Item): boolean => names.length > 0 && kind !== 'prototype';

/** Each name with the last item that defines it. */
export function definitionsIn(items: readonly Item[]): Map<string, Item> {
  return new Map(items.filter(isDefinition).flatMap((item) => item.names.map((name) => [name, item])));
}

// Parents have most of their items in common, so sharing those lets a whole round's parents stay parsed.
const sharedItems = new LRUCache<string, Item, Piece>({
  maxSize: 2 ** 20,
  sizeCalculation: ({ text }) => text.length,
  memoMethod: (_text, _stale, { context }) => itemFrom(context),
});
const parentFiles = new LRUCache<string, Outline>({
  max: 256,
  memoMethod(text) {
    const { pieces, tail } = splitPieces(text);
    const shared = (piece: Piece): Item => sharedItems.memo(piece.text, { context: piece });
    return { items: pieces.map((piece) => ({ ...shared(piece), lead: piece.lead })), tail };
  },
});

/** For a parent, which many replies share. */
export function outlineSource({ code, header }: Source): Outlines {
  return { code: parentFiles.memo(code), header: parentFiles.memo(header) };
}

function identify(piece: Piece): Pick<Item, 'kind' | 'names'> {
  const { tokens } = piece;
  if (!piece.complete) return { kind: 'other', names: [] };
  if (!isDirective(piece)) return readDeclaration(tokens);
  const word = tokens[1]!.text;
  const defined = tokens.filter(
    (_, index) => tokens[index - 2]?.kind === 'directive' && tokens[index - 1]!.text === 'define',
  );
  const names = [...new Set(defined.map(({ text }) => text))];
  if (word === 'define') return { kind: 'macro', names };
  if (word.startsWith('if')) return { kind: 'conditional', names };
  return { kind: word === 'include' ? 'include' : 'directive', names };
}

const notTypes = new Set(['return', 'else', 'case', 'do', 'sizeof', 'struct', 'union', 'enum', 'const', 'static']);

function usedNames(tokens: readonly Token[]): string[] {
  const [used, own] = [new Set<string>(), new Set<string>()];
  const bodyStart = tokens.findIndex(({ text }) => text === '{');
  const isPrototype = bodyStart < 0 && tokens.at(-1)!.text === ';' && !tokens.some(({ text }) => /^[=[]$/.test(text));
  const parametersEnd = isPrototype ? tokens.length : tokens[bodyStart - 1]?.text === ')' ? bodyStart : 0;
  for (const [index, { kind, text }] of tokens.entries()) {
    const [before, after] = [tokens[index - 1], tokens[index + 1]?.text ?? ''];
    if (kind !== 'name' || before?.text === '.' || before?.text === '->') continue;
    // Anywhere else, `A * B` may be a product.
    const followsPointer = before?.text === '*' && index < parametersEnd;
    const followsType = followsPointer || (before?.kind === 'name' && !notTypes.has(before.text));
    (followsType && /^[=;,)[]$/.test(after) ? own : used).add(text);
  }
  return [...used].filter((name) => !own.has(name));
}
