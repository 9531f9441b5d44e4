import type { Source } from '../../campaign/source.ts';

export interface Token {
  /** `directive` is the `#` that opens one and `end` is where it stops. `unclosed` is a literal or a comment. */
  kind: 'name' | 'number' | 'literal' | 'symbol' | 'comment' | 'unclosed' | 'directive' | 'end';
  text: string;
  start: number;
  /** Only white space and comments come before it on its line. */
  startsLine: boolean;
}

const splice = String.raw`\\[ \t]*\r?\n`;
const lexeme = new RegExp(
  [
    String.raw`(\n)|([ \t\r]+|${splice})|([A-Za-z_$][\w$]*)`,
    String.raw`(\.?\d(?:[eEpP][+-]|'\w|[\w$.])*)`,
    String.raw`(//(?:${splice}|[^\n])*|/\*[^]*?\*/)`,
    String.raw`("(?:[^"\\\n]|\\[^\n])*"|'(?:[^'\\\n]|\\[^\n])*')`,
    String.raw`(/\*[^]*|["'][^\n]*)`,
    String.raw`\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||##|::|<:|:>|<%|%>|%:|[-+*/%&|^<>=!]=|[^]`,
  ].join('|'),
  'y',
);

function kindOf(match: RegExpExecArray): Token['kind'] {
  if (match[3]) return 'name';
  if (match[4]) return 'number';
  if (match[5]) return 'comment';
  if (match[6]) return 'literal';
  return match[7] ? 'unclosed' : 'symbol';
}

/** C's preprocessing tokens, with comments. The guard refuses the spellings that a compiler would read otherwise. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let startsLine = true;
  let inDirective = false;
  const endLine = (start: number): void => {
    if (inDirective) tokens.push({ kind: 'end', text: '', start, startsLine: false });
    [startsLine, inDirective] = [true, false];
  };
  lexeme.lastIndex = 0;
  for (let match = lexeme.exec(source); match; match = lexeme.exec(source)) {
    if (match[1]) endLine(match.index);
    if (match[1] || match[2]) continue;
    const kind: Token['kind'] = startsLine && match[0] === '#' ? 'directive' : kindOf(match);
    tokens.push({ kind, text: match[0], start: match.index, startsLine });
    inDirective ||= kind === 'directive';
    startsLine &&= kind === 'comment';
  }
  endLine(source.length);
  return tokens;
}

export const codeTokens = (source: string): Token[] => tokenize(source).filter(({ kind }) => kind !== 'comment');

export type SourceTokens = Record<'code' | 'header', Token[]>;

export const tokensOf = ({ code, header }: Source): SourceTokens => ({
  code: codeTokens(code),
  header: codeTokens(header),
});

export const endOf = (token: Token): number => token.start + token.text.length;

/** Equal for two runs of tokens that differ only in layout and comments. */
export function spelling(tokens: readonly Token[]): string {
  return tokens
    .map((token, index) => {
      if (token.kind === 'end') return '\n';
      return opensMacroParameters(tokens, index) ? '#(' : token.text;
    })
    .join(' ');
}

/** `#define F(x)` takes a parameter and `#define F (x)` does not. */
export function opensMacroParameters(tokens: readonly Token[], index: number): boolean {
  if (tokens[index]?.text !== '(' || tokens[index - 3]?.kind !== 'directive') return false;
  return tokens[index - 2]!.text === 'define' && endOf(tokens[index - 1]!) === tokens[index]!.start;
}

const closers: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** The index of the bracket that closes the one at `open`, or the number of tokens if none does. */
export function closingIndex(tokens: readonly Token[], open: number): number {
  const opener = tokens[open]!.text;
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index]!.text === opener) depth++;
    else if (tokens[index]!.text === closers[opener] && --depth === 0) return index;
  }
  return tokens.length;
}

/** The index of the token that ends the directive at `start`. */
export function directiveEnd(tokens: readonly Token[], start: number): number {
  let index = start;
  while (tokens[index]!.kind !== 'end') index++;
  return index;
}
