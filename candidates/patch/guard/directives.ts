import { harmlessHeaders } from '../standard-headers.ts';
import { directiveEnd, endOf, type Token } from '../tokens.ts';
import type { Finding } from './finding.ts';

export interface Directive {
  start: number;
  word: string;
  operands: Token[];
  /** The operands as written, since a compiler sees no comments inside `<...>`. */
  written: string;
}

const harmless = new Set(['', 'if', 'ifdef', 'ifndef', 'elif', 'else', 'endif', 'error', 'warning']);
const standard = new Set(harmlessHeaders.flatMap((header) => [`<${header}>`, `"${header}"`]));

export function directivesOf(text: string, tokens: readonly Token[]): Directive[] {
  const directives: Directive[] = [];
  for (const [index, { kind, start }] of tokens.entries()) {
    if (kind !== 'directive') continue;
    const operands = tokens.slice(index + 2, directiveEnd(tokens, index));
    const written = operands.length > 0 ? text.slice(operands[0]!.start, endOf(operands.at(-1)!)) : '';
    directives.push({ start, word: tokens[index + 1]!.text, operands, written });
  }
  return directives;
}

/** `ownIncludes` are the operands, quotes and all, that the target's files may include. */
export function findForbiddenDirective(directives: Directive[], ownIncludes: ReadonlySet<string>): Finding | undefined {
  for (const directive of directives) {
    const what = objection(directive, ownIncludes);
    if (what) return { start: directive.start, what };
  }
  return undefined;
}

function objection({ word, operands, written }: Directive, ownIncludes: ReadonlySet<string>): string | undefined {
  if (word === 'include') {
    const isAllowed = standard.has(written) || ownIncludes.has(written);
    return isAllowed ? undefined : "An include other than MsQuic's own and harmless standard headers";
  }
  if (word === 'define' || word === 'undef') {
    // These names steer what system headers and MsQuic's tracing include, and what their attributes mean.
    const isReserved = /^(_[A-Z_]|QUIC_CLOG|CLOG_|TRACEPOINT_)/.test(operands[0]?.text ?? '');
    return isReserved ? 'Redefining a reserved macro' : undefined;
  }
  if (word === 'pragma') return written === 'once' ? undefined : 'A pragma';
  return harmless.has(word) ? undefined : 'This directive';
}

/** A macro above the first include would rewrite the system's headers. */
export function findEarlyMacro(directives: Directive[]): Finding | undefined {
  const core = directives.findIndex(({ word, written }) => word === 'include' && written === '"precomp.h"');
  const macro = directives.slice(0, Math.max(core, 0)).find(({ word }) => word === 'define' || word === 'undef');
  return macro && { start: macro.start, what: 'A macro above the include of precomp.h' };
}
