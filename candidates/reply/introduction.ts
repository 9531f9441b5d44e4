const maxCharacters = 400;

const offer =
  /\b(?:alternativ\w+|optional(?:ly)?|if you (?:prefer|want|like|wish)|you (?:could|can also|may also|might)|(?:could|might) (?:also|later)|(?:considered|rejected|discarded|future)\b|not (?:this|recommended|part of)|(?:do not|don't) (?:apply|use))\b/i;
const illustration =
  /\bfor (?:comparison|reference|example|instance)\b|\b(?:pseudo-?code|e\.g\.)|^\W*(?:the )?(?:before|original|old|previous|current(?:ly)?|was|example|usage)\b(?! you| that)/i;
const doubt = /\b(?:you can|instead of|currently)\b/i;
const verbs =
  'add|insert|put|place|append|replace|change|update|modify|rewrite|set|lower|raise|reduce|increase|decrease|bump|' +
  'initiali[sz]e|reset|clear|remove|delete|drop|use|call|apply|make';
const instruction = new RegExp(
  `(?:^[\\W\\d]*|[,.;:] |\\b(?:and|also|then|now|please|just|must|should|(?:need|forget|remember|sure) to|we|I) )(?:${verbs})\\b`,
  'i',
);
const description =
  /\b(?:is|are|was|becomes?|means?|computes?|gives?|works?|like|so|words|formula|effect|idea|key|why)\b/i;

const says = (words: RegExp, line: string): boolean => words.test(line.slice(0, maxCharacters));

/** The line offers what follows as a choice, which the writer has not taken. */
export const isOffer = (line: string): boolean => says(offer, line);

/** The line makes plain that the code after it is no part of the change. */
export const isAside = (line: string): boolean => isOffer(line) || says(illustration, line);

/** The line leaves it open whether the code after it is part of the change. */
export const mayBeAside = (line: string): boolean => isAside(line) || says(doubt, line);

export const isInstruction = (line: string): boolean => says(instruction, line) && !isAside(line);

export const isDescription = (line: string): boolean => says(description, line);
