const maxCharacters = 400;

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'), 'i');

const offer = anyOf(
  /^[\W\d]*(?:(?:as )?an? )?(?:alternative|optional)\b|\b(?:alternatively|optionally)\b|\(optional\)/,
  /\bif you (?:prefer|want|like|wish)\b|\b(?:you|one|we) (?:could|might|can also|may also)\b/,
  /\b(?:I|we) (?:also )?(?:considered|rejected|discarded)\b|\bfuture (?:work|version)/,
  /\bnot (?:this:|recommended|part of th)|\b(?:do not|don't) (?:apply|use) this\b/,
);
const example = /\bfor (?:comparison|reference|example|instance)\b|\bpseudo-?code\b|^\W*(?:example|usage)\b/i;
const quotation = /^\W*(?:the )?(?:before|original|old|previous|current(?:ly)?|was)\b/i;
const doubt = /\b(?:alternativ\w+|optional|you can|instead of|currently)\b/i;
const verb =
  '(?:add|insert|put|place|append|replace|change|update|modify|rewrite|set|lower|raise|reduce|increase|decrease|' +
  'bump|initiali[sz]e|reset|clear|remove|delete|drop|use|call|apply|make)\\b';
const instruction = anyOf(
  new RegExp(`(?:^[\\W\\d]*|[,.;:] |\\b(?:and|also|then|now|please|just|must|should|we|I) )${verb}`),
  new RegExp(`\\b(?:need|forget|remember|sure) to ${verb}`),
  /^\W*(?:after|new|with)\W*$/,
);
const command = new RegExp(`(?:^[\\W\\d]*|\\. )(?:(?:and|also|then|now|next|finally|lastly|please),? )*${verb}`, 'i');
const description =
  /\b(?:is|are|was|becomes?|means?|computes?|gives?|works?|like|so|words|formula|effect|idea|key|why)\b/i;
const choice =
  /\bmost promising\b|\b(?:I|we)(?:'ll| will)? (?:pick|choose|chose|select|go with)\b|\b(?:chosen|selected)\b/i;
const sketch = /\b(?:ideas|sketch\w*|(?:idea|option|approach|candidate) #?[\dA-C])\b/i;

const says = (words: RegExp, line: string): boolean => words.test(line.slice(0, maxCharacters));

/** The line offers what follows as a choice, which the writer has not taken. */
export const isOffer = (line: string): boolean => says(offer, line);

/** The line makes plain that the code after it is no part of the change. */
export const isAside = (line: string): boolean =>
  isOffer(line) || says(example, line) || (says(quotation, line) && !says(instruction, line));

/** The line leaves it open whether the code after it is part of the change. */
export const mayBeAside = (line: string): boolean => isAside(line) || says(quotation, line) || says(doubt, line);

/** The line asks for a change, or says that the writer makes one. */
export const isInstruction = (line: string): boolean => says(instruction, line) && !isAside(line);

/** A sentence of the line asks for a change outright, and does not just describe one. */
export const isCommand = (line: string): boolean =>
  (says(command, line) || says(/ should (?:be|become) /, line)) && !isAside(line);

export const isDescription = (line: string): boolean => says(description, line);

/** Of a reply's opening lines, those that sketch ideas: all up to the one that chooses among them. */
export function sketchesIn(lines: string[]): string[] {
  const chosenAt = lines.findLastIndex((line) => says(choice, line));
  if (chosenAt >= 0) return lines.slice(0, chosenAt);
  return lines.some((line) => says(sketch, line)) ? lines : [];
}
