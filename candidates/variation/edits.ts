import { diffArrays } from 'diff';
import { LRUCache } from 'lru-cache';
import type { Source } from '../../campaign/source.ts';
import type { Part } from '../patch/diff.ts';
import { endOf, spelling, type Token, tokenize } from '../patch/tokens.ts';

/** A line of code, with the comments and empty lines above it. */
interface Line {
  text: string;
  tokens: Token[];
  key: string;
}

/** Lines in the place of stock's lines `from` up to but not including `to`. Its brackets balance as theirs do. */
export interface Edit {
  part: Part;
  from: number;
  to: number;
  lines: Line[];
  /** Its names that stock lacks. The first edit that has one is taken to declare it. */
  newNames: string[];
}

const maxEditLines = 3000;
const depths: Record<string, number> = { '{': 1, '(': 1, '}': -1, ')': -1 };

function splitLines(text: string): Line[] {
  const all = tokenize(text);
  const lines: Line[] = [];
  let [start, tokens] = [0, [] as Token[]];
  for (const [index, token] of all.entries()) {
    if (token.kind !== 'comment') tokens.push(token);
    if (tokens.length === 0 || all[index + 1]?.startsLine === false) continue;
    const end = text.indexOf('\n', endOf(token)) + 1 || text.length;
    lines.push({ text: text.slice(start, end), tokens, key: spelling(tokens) });
    [start, tokens] = [end, []];
  }
  return [...lines, { text: text.slice(start), tokens: [], key: '' }];
}

const stockLines = new LRUCache<string, Line[]>({ max: 8, memoMethod: splitLines });
const tokensIn = (lines: Line[]): Token[] => lines.flatMap(({ tokens }) => tokens);
const namesIn = (lines: Line[]): string[] => tokensIn(lines).flatMap(({ kind, text }) => (kind === 'name' ? text : []));
const depthOf = (lines: Line[]): number =>
  tokensIn(lines).reduce((depth, { kind, text }) => depth + (kind === 'symbol' ? (depths[text] ?? 0) : 0), 0);

type Stretch = Pick<Edit, 'from' | 'to' | 'lines'>;

/** The diff may pair a new block's closing brace with stock's next one, which then looks changed. */
function trimmed(before: Line[], { from, to, lines }: Stretch): Stretch {
  const endsAlike = to > from && before[to - 1]!.key === lines.at(-1)?.key;
  return endsAlike ? trimmed(before, { from, to: to - 1, lines: lines.slice(0, -1) }) : { from, to, lines };
}

function changedStretches(before: Line[], after: Line[]): Stretch[] {
  const keys = (lines: Line[]): string[] => lines.map(({ key }) => key);
  const changes = diffArrays(keys(before), keys(after), { maxEditLength: maxEditLines });
  if (!changes) return [{ from: 0, to: before.length, lines: after }];
  const stretches = [];
  let [from, to, first, last] = [0, 0, 0, 0];
  for (const { added, removed, count } of [...changes, { added: false, removed: false, count: 0 }]) {
    const [old, lines] = [before.slice(from, to), after.slice(first, last)];
    const closes = !added && !removed && (count === 0 || depthOf(old) === depthOf(lines));
    if (closes && spelling(tokensIn(old)) !== spelling(tokensIn(lines))) stretches.push({ from, to, lines });
    if (!added) to += count;
    if (!removed) last += count;
    if (closes) [from, first] = [to, last];
  }
  return stretches.map((stretch) => trimmed(before, stretch));
}

/** How a source differs from stock, in the compiler's order, and but for comments and layout. */
export function editsOf(stock: Source, source: Source): Edit[] {
  const known = new Set(namesIn([...stockLines.memo(stock.header), ...stockLines.memo(stock.code)]));
  return (['header', 'code'] as const).flatMap((part) =>
    changedStretches(stockLines.memo(stock[part]), splitLines(source[part])).map((stretch) => {
      return { part, ...stretch, newNames: [...new Set(namesIn(stretch.lines))].filter((name) => !known.has(name)) };
    }),
  );
}

/** An edit that puts one statement in the place of each of stock's, as an edit for each. */
export function byStatement(edit: Edit): Edit[] {
  const { from, to, lines, newNames } = edit;
  const isStatement = (line: Line): boolean => line.key.endsWith(';') && depthOf([line]) === 0;
  if (lines.length !== to - from || newNames.length > 0 || !lines.every(isStatement)) return [edit];
  return lines.map((line, index) => ({ ...edit, from: from + index, to: from + index + 1, lines: [line] }));
}

/** Stock with these edits, of which none overlaps another. */
export function withEdits(stock: Source, edits: Edit[]): Source {
  const source = { ...stock };
  for (const part of ['header', 'code'] as const) {
    const lines = [...stockLines.memo(stock[part])];
    const own = edits.filter((edit) => edit.part === part).reverse();
    for (const edit of own.sort((a, b) => b.from - a.from || b.to - a.to)) {
      lines.splice(edit.from, edit.to - edit.from, ...edit.lines);
    }
    source[part] = lines.map(({ text }) => text).join('');
  }
  return source;
}

export const overlap = (a: Edit, b: Edit): boolean => a.part === b.part && a.from < b.to && b.from < a.to;

export const sameEdit = (a: Edit, b: Edit): boolean =>
  a.part === b.part &&
  a.from === b.from &&
  a.to === b.to &&
  spelling(tokensIn(a.lines)) === spelling(tokensIn(b.lines));

/** What is left without the `dropped` edits, and without those that use a name which one of them declares. */
export function without(edits: Edit[], dropped: Edit[]): Edit[] {
  const declared = new Map<string, boolean>();
  return edits.filter((edit) => {
    const stays = !dropped.includes(edit) && edit.newNames.every((name) => declared.get(name) ?? true);
    for (const name of edit.newNames) if (!declared.has(name)) declared.set(name, stays);
    return stays;
  });
}

/** Whether it sets the patch's own state in `Initialize` or `Reset`. No run shows what that is worth, and it must stay. */
export function setsUpState(stock: Source, { part, from, newNames }: Edit): boolean {
  const above = stockLines.memo(stock[part]).slice(0, from);
  const heading = above.findLast(({ text }) => /^\w+\(/m.test(text))?.key ?? '';
  return newNames.length > 0 && /^\w+CongestionControl(Initialize|Reset) \(/.test(heading) && depthOf(above) > 0;
}

/** Where an edit is, by stock's line, and how its code begins. */
export function locate(stock: Source, { part, from, to, lines }: Edit): { line: number; code: string } {
  const old = stockLines.memo(stock[part]);
  const line = stock[part].slice(0, old[from]?.tokens[0]?.start).split('\n').length;
  const [shown, sign] = lines.length > 0 ? [lines, '+'] : [old.slice(from, to), '-'];
  const code = tokensIn(shown).reduce(
    (text, token, index, all) => text + (index > 0 && endOf(all[index - 1]!) < token.start ? ' ' : '') + token.text,
    '',
  );
  return { line, code: `${sign} ${code.length > 100 ? `${code.slice(0, 99)}…` : code}` };
}
