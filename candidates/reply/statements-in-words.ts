import { codeTokens } from '../patch/tokens.ts';
import { type Omission, unpatchable } from './account.ts';
import { isStatement } from './edits/lines.ts';
import { offered } from './edits/sort.ts';
import { isAside, isCommand, isInstruction } from './introduction.ts';
import { maxProseCharacters, type Outcome } from './outcome.ts';
import { excerpt } from './rejected.ts';

const inlineCode = /`([^`]+)`/g;
/** What stands between old code and new, in a sentence or in a row of a table. */
const becomes = /^\s*(?:with|by|to|into|becomes|should (?:be|become)|→|[-=]>|\|)\s*$/;
const removal = /\b(?:remove|delete|drop)(?: the)?(?: line| statement| call)?:? $/i;

/** A sentence such as "Also replace `a = 1;` with `a = 2;`", where the candidate does not show that change. */
export function statementsInWords(outcome: Outcome, line: string): Omission[] {
  const text = line.slice(0, maxProseCharacters);
  const spans = [...text.matchAll(inlineCode)].map(({ 0: whole, 1: code = '', index }) => ({
    code,
    tokens: codeTokens(code),
    start: index,
    end: index + whole.length,
  }));
  return spans.flatMap((span, index): Omission[] => {
    const { code, tokens, start } = span;
    if (tokens.length < 3 || /^(?:const|#)/.test(code)) return [];
    const old = spans[index - 1];
    const isAbsent = !outcome.isSpelled(span);
    const isReplacement =
      (isAbsent || isInstruction(text)) &&
      old !== undefined &&
      old.tokens.length > 2 &&
      becomes.test(text.slice(old.end, start)) &&
      outcome.keeps(old);
    const isRemoval = removal.test(text.slice(0, start)) && outcome.keeps(span);
    const isAddition = isAbsent && isStatement(code) && code.includes('->') && isInstruction(text);
    if (!isReplacement && !isRemoval && !isAddition) return [];

    // An outline of the idea may quote, more or less exactly, what a block then does.
    const isForUnchangedCode = outcome.unchangedIn(text, 'function').length > 0 && isInstruction(text);
    const isExact =
      (isReplacement || isRemoval) &&
      (isStatement(code) || isCommand(text)) &&
      outcome.isUntouched(isReplacement ? old : span);
    if (isAside(text) || !(isExact || isForUnchangedCode)) return [{ name: excerpt(code), kind: offered }];
    const action = isRemoval ? 'the removal of ' : '';
    return [
      unpatchable(`The reply asks for ${action}${excerpt(code)} in words only. Give its whole function, or a diff.`),
    ];
  });
}
