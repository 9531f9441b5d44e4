import { type Item, itemOf, outline } from '../patch/outline.ts';
import { codeTokens, endOf } from '../patch/tokens.ts';
import { excerpt, Rejected } from './rejected.ts';
import type { Block } from './sections.ts';

export interface ParsedBlock extends Block {
  items: Item[];
  /** The code before its slips were mended. */
  written: string;
}

/** Parses a block, and mends the slips that have one reading. `known` holds the parent's definitions. */
export function parseBlock(block: Block, known: ReadonlyMap<string, Item>): ParsedBlock {
  const code = withoutSkippedDeclarations(block.endsReply ? block.code : withLastSemicolon(block.code));
  const items = outline(code).items.filter(({ tokens }) => tokens[0]!.text !== ';');
  return { ...block, code, written: block.code, items: items.map((item) => withKnownType(item, known)) };
}

/** Throws if the block stops in the middle of a declaration. */
export function requireComplete({ items, endsReply }: ParsedBlock, place: string): void {
  const last = items.at(-1);
  if (!last || last.complete) return;
  const end = excerpt(last.text.slice(last.text.trimEnd().lastIndexOf('\n') + 1));
  const fault = endsReply
    ? `The reply is cut off ${place}`
    : `The code ${place} lacks a closing brace, bracket or semicolon`;
  throw new Rejected('unparsed', `${fault}: it stops at ${end}.`);
}

function withLastSemicolon(code: string): string {
  const tokens = codeTokens(code);
  const last = tokens.at(-1);
  const count = (text: string): number => tokens.filter((token) => token.text === text).length;
  if (!last || count('{') !== count('}') || count('(') !== count(')')) return code;
  const statement = tokens.slice(tokens.findLastIndex(({ text, kind }) => text === ';' || kind === 'end') + 1);
  const hasValue = statement.some(({ text }) => text === '=');
  const endsWell = /^[\w\]]/.test(last.text) || (hasValue && /^[)}]$/.test(last.text));
  const isDeclaration = hasValue || (statement.length > 1 && !statement.some(({ text }) => text === '('));
  return endsWell && isDeclaration ? `${code.slice(0, endOf(last))};${code.slice(endOf(last))}` : code;
}

/** Dots on a line between declarations, or between members, skip nothing that an update would lose. */
function withoutSkippedDeclarations(code: string): string {
  const tokens = codeTokens(code);
  let [kept, from, depth, inStruct] = ['', 0, 0, false];
  for (const [index, token] of tokens.entries()) {
    const { text } = token;
    if (text === '{' && depth++ === 0) inStruct = [1, 2].some((back) => tokens[index - back]?.text === 'struct');
    if (text === '}') depth--;
    const isBetween = (depth === 0 || inStruct) && /^[;{}]?$/.test(tokens[index - 1]?.text ?? '');
    if (!isBetween || (text !== '...' && text !== '…')) continue;
    kept += code.slice(from, token.start);
    from = endOf(token);
  }
  return kept + code.slice(from);
}

/** `kGain = 2;` gives a constant a new value and leaves its type. */
function withKnownType(item: Item, known: ReadonlyMap<string, Item>): Item {
  const [name, operator] = item.tokens;
  const old = known.get(name!.text);
  if (!item.complete || operator?.text !== '=' || old?.kind !== 'variable' || old.names.length > 1) return item;
  const oldOperator = old.tokens.find(({ text }) => text === '=');
  return oldOperator ? itemOf(old.text.slice(0, oldOperator.start) + item.text.slice(operator.start), item.lead) : item;
}
