import { type Source, targets } from '../../../campaign/source.ts';
import { excerpt, Rejected } from '../../reply/rejected.ts';
import { parts } from '../diff.ts';
import { type Outline, outlineSource } from '../outline.ts';
import { findBadRecord } from '../records.ts';
import { codeTokens, type SourceTokens, type Token } from '../tokens.ts';
import { findForbiddenAttribute } from './attributes.ts';
import { directivesOf, findEarlyMacro, findForbiddenDirective } from './directives.ts';
import { findForbiddenName } from './names.ts';
import { findSidewaysSpelling } from './spellings.ts';

interface Trust {
  includes: string[];
  names: string[];
}

/** Throws unless both files are safe to hand to a compiler. What the parent includes and names is trusted. */
export function guardSource(source: Source, tokens: SourceTokens, parent: Source): void {
  for (const part of parts) {
    guard(source[part], tokens[part], parent, (line) => `${targets[source.target][part]}:${line}`);
  }
}

/** The same rules on one block, so that a trick which also defeats the patcher is named for what it is. */
export function guardFragment(code: string, parent: Source): void {
  guard(code, codeTokens(code), parent, (line) => `line ${line} of its block`);
}

function guard(text: string, tokens: Token[], parent: Source, placeOf: (line: number) => string): void {
  const directives = directivesOf(text, tokens);
  const trusted = Object.values(outlineSource(parent)).map(trustedIn);
  const includes = new Set(trusted.flatMap((file) => file.includes)).add(`"${targets[parent.target].header}"`);
  const names = new Set(trusted.flatMap((file) => file.names));
  const show = (start: number): string => {
    const lines = text.slice(0, start).split('\n');
    const line = lines.at(-1)! + text.slice(start).split('\n', 1)[0]!;
    return `${excerpt(line)} (${placeOf(lines.length)})`;
  };
  const finding =
    findSidewaysSpelling(text, tokens) ??
    findForbiddenDirective(directives, includes) ??
    findEarlyMacro(directives) ??
    findForbiddenName(tokens, names) ??
    findForbiddenAttribute(tokens) ??
    findBadRecord(tokens);
  if (finding) throw new Rejected('refused', `${finding.what} is not allowed: ${show(finding.start)}.`);
  // Compilers differ in where such a token ends, and so in what is code after it.
  const unclosed = tokens.find(({ kind }) => kind === 'unclosed');
  if (unclosed) throw new Rejected('uncompilable', `A quote or a comment never closes: ${show(unclosed.start)}.`);
}

const trust = new WeakMap<Outline, Trust>();

function trustedIn(file: Outline): Trust {
  const known = trust.get(file);
  if (known) return known;
  const includes = file.items
    .filter(({ kind }) => kind === 'include' || kind === 'conditional')
    .flatMap(({ text, tokens }) => directivesOf(text, tokens))
    .filter(({ word }) => word === 'include')
    .map(({ written }) => written);
  const found = { includes, names: file.items.flatMap(({ uses }) => uses.filter((name) => name.startsWith('__'))) };
  trust.set(file, found);
  return found;
}
