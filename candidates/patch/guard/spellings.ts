import { endOf, type Token } from '../tokens.ts';
import type { Finding } from './finding.ts';

// A compiler reads these before it forms tokens or comments, so they count anywhere.
const characterRules: [pattern: RegExp, what: string][] = [
  [/(?![\t\n\r\x80-\x9f])\p{Cc}|\r(?!\n)/u, 'A control character'],
  [/\?\?\/[ \t]*\r?\n/, 'A trigraph'],
  [/(?<![ \t])\\[ \t]*\r?\n(?![ \t])|\\[ \t]*\r?\n?$/, 'A line splice with no space beside it'],
];

const digraphs = new Set(['<:', ':>', '<%', '%>', '%:']);

/** Ways of writing C under which a compiler would see other tokens than the other rules do. */
export function findSidewaysSpelling(text: string, tokens: readonly Token[]): Finding | undefined {
  for (const [pattern, what] of characterRules) {
    const start = text.search(pattern);
    if (start >= 0) return { start, what };
  }
  let inDirective = false;
  for (const [index, token] of tokens.entries()) {
    if (token.kind === 'directive' || token.kind === 'end') inDirective = token.kind === 'directive';
    const what =
      token.text === '#' && !inDirective ? 'A `#` outside a directive' : oddity(text, token, tokens[index + 1]);
    if (what) return { start: token.start, what };
  }
  return undefined;
}

function oddity(text: string, token: Token, next: Token | undefined): string | undefined {
  if (token.kind === 'symbol') {
    if (token.text === '##') return 'Token pasting';
    if (token.text === '\\') return 'A universal character name or a stray backslash';
    if (digraphs.has(token.text)) return 'A digraph';
    return token.text === '?' && trigraph.test(text.slice(token.start, token.start + 3)) ? 'A trigraph' : undefined;
  }
  if (token.kind === 'literal') return trigraph.test(token.text) ? 'A trigraph' : undefined;
  if (token.kind === 'unclosed') return token.text.trimEnd().endsWith('\\') ? 'A line splice in a literal' : undefined;
  if (token.kind === 'number' && token.text.includes("'")) return 'A digit separator';
  return token.text.endsWith('R') && next?.start === endOf(token) && next.text[0] === '"' ? 'A raw string' : undefined;
}

const trigraph = /\?\?[=/'()!<>-]/;
