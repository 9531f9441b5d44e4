import { codeTokens, spelling } from '../patch/tokens.ts';
import { type Omission, unpatchable } from './account.ts';
import { isAside, isCommand, isDescription, isInstruction } from './introduction.ts';
import { maxProseCharacters, type Outcome, spelled } from './outcome.ts';
import { excerpt } from './rejected.ts';

const givenValue = new RegExp(
  String.raw`(?<type>(?:const \w+|#define) )?\b(?<name>\w+)[\x60*]*` +
    String.raw`(?: ?= ?|(?: from \S+)? (?:to|should (?:be|become)) [\x60*]*(?=\d)|(?<=#define \w+) )` +
    String.raw`(?<value>(?<!to |be |become )[^\x60;]+(?=[\x60;])|\d+(?:\.\d+)?)[\x60;*]*(?<end>[.:]?$|\. )?`,
  'g',
);

/** A sentence such as "Then set `kGain` to 2", where the constant stays as it was. */
export function valueInWords(outcome: Outcome, line: string): Omission[] {
  const text = line.slice(0, maxProseCharacters);
  return [...text.matchAll(givenValue)].flatMap(({ groups }) => {
    const { type, name = '', value = '', end } = groups!;
    const constant = [...outcome.unchangedIn(name, 'variable'), ...outcome.unchangedIn(name, 'macro')][0];
    if (!constant || spelled([constant]).includes(` ${spelling(codeTokens(value))} `)) return [];
    // "Lower `kGain` to 2 under loss" may well describe what a function does.
    const isMeant = type
      ? !isAside(text) && (isInstruction(text) || !isDescription(text))
      : isCommand(text) && end !== undefined;
    if (!isMeant) return { name: excerpt(name), kind: 'Left as it was, though the prose gives another value' };
    return unpatchable(
      `The reply changes ${excerpt(name)} in words only. Give its definition under UPDATE VARIABLE ${excerpt(name)}.`,
    );
  });
}
