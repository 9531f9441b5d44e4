const maxPlaceholderCharacters = 240;
const code =
  '(?:functions?|code|logic|body|implementation|method|file|lines|statements|checks|handling|processing|' +
  'initiali[sz]ations?|calculations?|computations?|definitions|declarations|assignments|constants|fields|values|cases)';
const restOfCode = new RegExp(`\\b(?:rest|remainder) of (?:\\w+ ){0,3}${code}\\b`);
const oldCode = new RegExp(`\\b(?:existing|original|previous|remaining|other|old|same|stock) (?:\\w+ ){0,4}${code}\\b`);
const kept =
  /\b(?:unchanged|unmodified|untouched|omitted|as before|as is|as above|the same|same as|no changes?|here)\b/;
const leftOut = /\b(?:for brevity|(?:code|logic|body|lines|rest) (?:is |are )?(?:omitted|elided|not shown))\b/;
const keyWord =
  /^(?:rest|remainder|remaining|existing|original|unchanged|unmodified|untouched|same|before|omitted|snip|etc|changes?)$/;
const fillerWord = new RegExp(
  `^(?:${code}|the|of|this|that|is|are|as|in|to|from|with|and|all|no|it|be|will|can|should|remains?|stays?|keeps?|` +
    'kept|leave|left|goes|continues?|follows?|here|above|below|else|everything|other|previous|stock|bbr|cubic|' +
    'part|version|exactly|further|insert|copy|needed)$',
);

export type Placeholder = 'certain' | 'rest' | 'possible';

/**
 * Whether a comment stands in for code. `certain` needs no more evidence. The others may also be a label on code
 * that is really there: `rest` speaks of all that follows, and `possible` of some code that did not change.
 */
export function readPlaceholder(comment: string): Placeholder | undefined {
  if (comment.length > maxPlaceholderCharacters) return undefined;
  const text = comment
    .toLowerCase()
    .replaceAll('…', '...')
    .replace(/[\s/*()[\]<>]+/g, ' ')
    .trim();
  const words: string[] = text.match(/[a-z0-9]+/g) ?? [];
  const saysNothingElse =
    words.some((word) => keyWord.test(word)) && words.every((word) => keyWord.test(word) || fillerWord.test(word));
  const [dotsBefore, dotsAfter] = [/^\. ?\. ?\./.test(text), /\. ?\. ?\.$/.test(text)];
  const speaksOfCode = saysNothingElse || restOfCode.test(text) || oldCode.test(text);
  if (leftOut.test(text) || (dotsBefore && dotsAfter) || ((dotsBefore || dotsAfter) && speaksOfCode)) return 'certain';
  if (restOfCode.test(text) || (saysNothingElse && words.includes('rest'))) return 'rest';
  const isAboutKeptCode =
    kept.test(text) && (dotsBefore || oldCode.test(text) || new RegExp(`\\b${code}\\b`).test(text));
  const keepsOldCode = oldCode.test(text) && /^(?:keep|existing|original|remaining|other)\b/.test(text);
  return saysNothingElse || isAboutKeptCode || keepsOldCode ? 'possible' : undefined;
}
