import { Rejected } from '../reply/rejected.ts';
import { closingIndex, directiveEnd, endOf, type Token, tokenize } from './tokens.ts';

/** One declaration, directive or `#if` group, as it was written. */
export interface Piece {
  /** The white space and comments before it. */
  lead: string;
  /** Runs through a comment that ends its last line. */
  text: string;
  /** Without comments, and placed within `text`. */
  tokens: Token[];
  /** False if the text ran out first. */
  complete: boolean;
}

export const maxPieces = 1000;

/** Splits a file, or the inside of a struct, so that joining the pieces and the tail gives it back. */
export function splitPieces(source: string): { pieces: Piece[]; tail: string } {
  const all = tokenize(source);
  const tokens = all.filter(({ kind }) => kind !== 'comment');
  const pieces: Piece[] = [];
  let [offset, cursor] = [0, 0];
  for (let first = 0; first < tokens.length;) {
    if (pieces.length === maxPieces) {
      throw new Rejected('unparsed', `The code has more than ${maxPieces} declarations, which is the limit.`);
    }
    const last = lastIndex(tokens, first);
    const own = tokens.slice(first, last + 1);
    while (all[cursor] !== own.at(-1)) cursor++;
    while (all[cursor + 1]?.kind === 'comment' && !all[cursor + 1]!.startsLine) cursor++;
    const [start, end] = [own[0]!.start, endOf(all[cursor]!)];
    for (const token of own) token.start -= start;
    const complete = last < tokens.length;
    pieces.push({ lead: source.slice(offset, start), text: source.slice(start, end), tokens: own, complete });
    [offset, first] = [end, last + 1];
  }
  return { pieces, tail: source.slice(offset) };
}

/** Joins pieces that may have been moved, so that none runs into a directive or a line comment. */
export function joinPieces(pieces: readonly Piece[], tail: string): string {
  let text = '';
  for (const [index, piece] of pieces.entries()) {
    const previous = pieces[index - 1];
    const needsLine = previous && (!/[;}]$/.test(previous.text) || previous.text.includes('//') || isDirective(piece));
    const afterDirective = previous && isDirective(previous);
    const hasLine = /^[ \t\r]*\n/.test(piece.lead);
    text += ((needsLine || afterDirective) && !hasLine ? '\n' : '') + piece.lead + piece.text;
  }
  return text + tail;
}

export const isDirective = (piece: Piece): boolean => piece.tokens[0]!.kind === 'directive';

function lastIndex(tokens: readonly Token[], first: number): number {
  if (tokens[first]!.kind === 'directive') return groupEnd(tokens, first);
  let hasValue = tokens[first]!.text === 'typedef';
  for (let index = first; index < tokens.length; index++) {
    const { kind, text } = tokens[index]!;
    if (kind === 'directive') index = directiveEnd(tokens, index);
    else if (text === ';' || text === '}') return index;
    else if (text === '=') hasValue = true;
    else if (text === '{') {
      const isBody = !hasValue && tokens[index - 1]?.text === ')';
      index = closingIndex(tokens, index);
      if (isBody) return index;
    }
  }
  return tokens.length;
}

function groupEnd(tokens: readonly Token[], first: number): number {
  let depth = 0;
  for (let index = first; index < tokens.length; index++) {
    if (tokens[index]!.kind !== 'directive') continue;
    const word = tokens[index + 1]!.text;
    if (word.startsWith('if')) depth++;
    if (word === 'endif') depth--;
    if (depth <= 0) return directiveEnd(tokens, index);
  }
  return tokens.length;
}
