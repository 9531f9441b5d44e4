import type { Item } from '../patch/outline.ts';
import { endOf, type Token, tokenize } from '../patch/tokens.ts';
import { readPlaceholder } from './placeholder.ts';
import { excerpt, Rejected } from './rejected.ts';

interface Statement {
  start: number;
  text: string;
}

/** Each costs a pass over the function. */
const maxDoubtfulComments = 50;

/** Throws if part of a definition is only referred to. With the `original`, it can also weigh doubtful comments. */
export function requireUnshortened(item: Item, original?: Item): void {
  const mark = shorteningIn(item, original);
  if (mark === undefined) return;
  const name = excerpt(item.names[0] ?? item.text);
  throw new Rejected('unpatchable', `${name} is shortened with ${excerpt(mark)}. It must be written out in full.`);
}

export function shorteningIn(item: Item, original?: Item): string | undefined {
  if (item.kind !== 'function' && item.kind !== 'variable' && item.kind !== 'type') return undefined;
  const tokens = tokenize(item.text);
  const end = endOf(item.tokens.at(-1)!);
  let doubtful = 0;
  for (const [index, token] of tokens.entries()) {
    if (isEllipsis(tokens, index)) return token.text;
    if (token.kind !== 'comment' || token.start >= end) continue;
    const placeholder = readPlaceholder(token.text);
    if (placeholder === 'certain') return token.text;
    const standsAlone = token.startsLine || tokens[index - 1]!.text === '{';
    if (!placeholder || !original || (placeholder === 'possible' && !standsAlone)) continue;
    if (++doubtful > maxDoubtfulComments || original.text.includes(token.text)) continue;
    if (standsForLostCode(token, item, original)) return token.text;
  }
  return undefined;
}

/** C has `...` only after the last parameter and in a range of cases or indices. */
function isEllipsis(tokens: Token[], index: number): boolean {
  const [before, token, after] = [tokens[index - 1], tokens[index]!, tokens[index + 1]];
  if (token.text !== '...') return token.text === '…';
  const endsParameters = before?.text === ',' && after?.text === ')';
  const isRange =
    !token.startsLine && [before, after].every((side) => side?.kind === 'number' || side?.kind === 'name');
  return !endsParameters && !isRange;
}

/** Compares the two versions between the nearest statements, either side of the comment, that they share. */
function standsForLostCode(comment: Token, item: Item, original: Item): boolean {
  const [written, old] = [statementsOf(item), statementsOf(original)];
  const places = new Map<string, number | undefined>();
  for (const [index, { text }] of old.entries()) places.set(text, places.has(text) ? undefined : index);
  const isShared = ({ text }: Statement): boolean => places.get(text) !== undefined;
  const above = written.findLastIndex((each) => each.start < comment.start && isShared(each));
  const below = written.findIndex((each) => each.start > comment.start && isShared(each));
  const from = above < 0 ? 0 : places.get(written[above]!.text)! + 1;
  const to = below < 0 ? old.length : places.get(written[below]!.text)!;
  const texts = new Set(written.map(({ text }) => text));
  const lost = old.slice(from, to).filter(({ text }) => !texts.has(text));
  if (lost.length === 0) return false;

  const nextToken = item.tokens.find(({ start }) => start > comment.start)!;
  const next = written.find(({ start }) => start === nextToken.start);
  const labelsOldCode = next && (places.has(next.text) || lost.some(({ text }) => resembles(next.text, text)));
  const replacements = (below < 0 ? written.length : below) - above - 1;
  return !labelsOldCode || replacements === 0 || lost.length >= 2 * replacements + 3;
}

function statementsOf({ tokens, kind }: Item): Statement[] {
  const boundary = kind === 'function' ? /^[;{}]$/ : /^[;{},]$/;
  const statements: Statement[] = [];
  let isOpen = false;
  for (const { text, start } of tokens.slice(tokens.findIndex((token) => token.text === '{') + 1)) {
    if (boundary.test(text)) isOpen = false;
    else if (isOpen) statements.at(-1)!.text += ` ${text}`;
    else isOpen = statements.push({ start, text }) > 0;
  }
  return statements;
}

function resembles(a: string, b: string): boolean {
  if (a.length > 2 * b.length) return false;
  const [words, others] = [a.split(' '), new Set(b.split(' '))];
  return words.filter((word) => others.has(word)).length >= 0.75 * words.length;
}
