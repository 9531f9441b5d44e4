import { opensMacroParameters, type Token } from '../tokens.ts';
import type { Finding } from './finding.ts';

const harmless = new Set([
  ...['unused', 'maybe_unused', 'fallthrough', 'always_inline', 'noinline', 'hot', 'cold'],
  ...['const', 'pure', 'nodiscard', 'warn_unused_result', 'packed'],
]);

export const isHarmlessAttribute = (name: string): boolean => harmless.has(name.replace(/^__(\w+)__$/, '$1'));

/** Attributes must be spelled out in place, from the harmless few, with no macro that could stand for another. */
export function findForbiddenAttribute(tokens: readonly Token[]): Finding | undefined {
  let inParameters = false;
  for (let index = 0; index < tokens.length; index++) {
    const { text, start, kind } = tokens[index]!;
    inParameters = opensMacroParameters(tokens, index) || (inParameters && text !== ')' && kind !== 'end');
    const isMacroName = tokens[index - 2]?.kind === 'directive' && tokens[index - 1]!.text === 'define';
    if ((inParameters || isMacroName) && isHarmlessAttribute(text)) {
      return { start, what: 'A macro or a macro parameter named after an attribute' };
    }
    const end = attributeEnd(tokens, index);
    if (end === undefined) return { start, what: 'An attribute other than the harmless ones, such as `unused`,' };
    index = end;
  }
  return undefined;
}

/** The last index of the harmless attribute at `index`, `index` itself if none starts there, or else nothing. */
function attributeEnd(tokens: readonly Token[], index: number): number | undefined {
  const at = (offset: number): string => tokens[index + offset]?.text ?? '';
  if (at(0) === '__attribute__' || at(0) === '__attribute') {
    return at(1) === '(' && at(2) === '(' ? listEnd(tokens, index + 3, ')') : undefined;
  }
  if (at(0) === '[' && at(1) === '[') return listEnd(tokens, index + 2, ']');
  // Macros can hide the brackets of `[[gnu::constructor]]`, but not its scope.
  return at(0) === '::' || at(0) === 'gnu' || at(0) === 'clang' ? undefined : index;
}

function listEnd(tokens: readonly Token[], first: number, closer: string): number | undefined {
  for (let index = first; ; index += 2) {
    if (closer === ']' && tokens[index]?.text === 'gnu' && tokens[index + 1]?.text === '::') index += 2;
    if (!isHarmlessAttribute(tokens[index]?.text ?? '')) return undefined;
    if (tokens[index + 1]?.text === ',') continue;
    return tokens[index + 1]?.text === closer && tokens[index + 2]?.text === closer ? index + 2 : undefined;
  }
}
