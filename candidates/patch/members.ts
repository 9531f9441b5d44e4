import { excerpt, Rejected } from '../reply/rejected.ts';
import { readMember } from './declaration.ts';
import { type Item, itemOf, sameTokens } from './outline.ts';
import { isDirective, joinPieces, type Piece, splitPieces } from './pieces.ts';
import { closingIndex, codeTokens, endOf } from './tokens.ts';

export interface Member extends Piece {
  names: string[];
}

const memberIndent = '    ';

const opens = (item: Item, keyword: RegExp): boolean =>
  item.kind === 'type' &&
  item.tokens.slice(0, 2).some(({ text }) => keyword.test(text)) &&
  item.tokens.some(({ text }) => text === '{');

export const isStruct = (item: Item): boolean => opens(item, /^(struct|union)$/);
export const isEnum = (item: Item): boolean => opens(item, /^enum$/);

/** A struct's or an enum's text, cut at its braces. */
export function bodyOf({ text, tokens }: Item): { before: string; body: string; after: string } {
  const open = tokens.findIndex((token) => token.text === '{');
  const [start, end] = [endOf(tokens[open]!), tokens[closingIndex(tokens, open)]!.start];
  return { before: text.slice(0, start), body: text.slice(start, end), after: text.slice(end) };
}

export function readMembers(body: string): { members: Member[]; tail: string } {
  const { pieces, tail } = splitPieces(body);
  const named = (piece: Piece): Member => ({ ...piece, names: isDirective(piece) ? [] : readMember(piece.tokens) });
  return { members: pieces.map(named), tail };
}

/** Adds members at the end. One that exists takes its new declaration where it stands, and none is ever removed. */
export function addMembers(struct: Item, code: string): Item {
  const { before, body, after } = bodyOf(struct);
  const { members, tail } = readMembers(body);
  const oldCount = members.length;
  for (const member of readMembers(code).members) {
    const index = members.findIndex(
      (old) => sameTokens(old, member) || old.names.some((name) => member.names.includes(name)),
    );
    const old = members[index];
    if (old?.names.some((name) => !member.names.includes(name))) {
      throw new Rejected('unpatchable', `${excerpt(member.text)} redeclares only part of ${excerpt(old.text)}.`);
    }
    if (!old) members.push({ ...member, lead: leadOf(member, members.length === oldCount) });
    else if (!sameTokens(old, member)) members[index] = { ...member, lead: old.lead };
  }
  const lastLine = tail.includes('\n') ? tail : `\n${tail}`;
  return itemOf(before + joinPieces(members, lastLine) + after, struct.lead);
}

function leadOf({ lead }: Member, isFirst: boolean): string {
  const comments = lead.trim();
  return `${isFirst || comments ? '\n' : ''}\n${memberIndent}${comments && `${comments}\n${memberIndent}`}`;
}

/** Adds the enumerators that the enum lacks at its end, so that the others keep their values. */
export function addEnumerators(type: Item, code: string): Item {
  const entries = codeTokens(code)
    .map(({ text }) => text)
    .join(' ')
    .split(/[,;]/)
    .map((entry) => entry.trim());
  const known = new Set(type.names);
  const added = entries.filter((entry) => entry !== '' && !known.has(entry.split(' ')[0]!));
  if (added.length === 0) return type;
  const { before, body, after } = bodyOf(type);
  const last = codeTokens(body).at(-1);
  const listed = !last || last.text === ',' ? body : `${body.slice(0, endOf(last))},${body.slice(endOf(last))}`;
  const lines = added.map((entry) => `${memberIndent}${entry},\n`).join('');
  return itemOf(`${before}${listed.trimEnd()}\n\n${lines}\n${after}`, type.lead);
}
