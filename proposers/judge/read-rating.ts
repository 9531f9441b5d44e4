import { answerOf } from '../../candidates/reply/answer.ts';
import { Rejected } from '../../candidates/reply/rejected.ts';

const words = ['one', 'two', 'three', 'four', 'five'];
const number = String.raw`\d{1,9}(?:[.,]\d{1,9})?`;
// A range, a half, a percentage or another scale is taken whole, so that its first digit does not pass for a rating.
const value = String.raw`(?<![\w./-])(-?${number}(?: ?(?:[-–—/]|to|or) ?(?:an? )?${number}){0,2}(?: ?%|\+|½| and a half)?)(?![\w/]|[.,]\d)`;
const label = '(?:rating|score|similarity|likeness|verdict|answer)';
const labelled = String.raw`${label}(?: ?[:=–—]| -| is| of)?\s{0,4}(?:an? )?`;

/** From the plainest way to give a rating to the loosest. The first that a reply uses decides. */
const forms = [
  String.raw`\b(?:final|revised|overall) (?:similarity )?${labelled}${value}`,
  String.raw`\b${label}(?: ?[:=–—]| -|(?= ?\n))\s{0,4}${value}`,
  String.raw`^ ?${value}\.? ?$`,
  [
    String.raw`\b(?:rating|score)(?: is| of| would be)? (?:an? )?${value}`,
    String.raw`\b(?:rate|score|give) (?:[a-z]{1,12} ){0,4}(?:an?|as|at|them|it) ${value}(?= ?(?:[.,;:(]|$|on |because|since))`,
    String.raw`(?<![\w./-])(?=${number}/5\b)${value}`,
    String.raw`(?<![^])${value}(?=[.:,] | [-–—(])(?![^]*\n ?\d[.:] )`,
  ].join('|'),
].map((form) => new RegExp(form, 'gm'));

/** A bold or boxed digit that closes a sentence is as plain a rating as "4/5". */
const standingOut = /(?:\*\*|\\boxed\{)(\d)(?:\*\*|\})(?=[.$]|$)/gm;

function plain(answer: string): string {
  return answer
    .toLowerCase()
    .replace(standingOut, '$1/5')
    .replace(/\\(?:boxed|textbf|text)|<\/?[a-z]{1,12}>|[*_`#"$[\]{}]/g, '')
    .replace(/[ \t]+/g, ' ')
    .replace(/\b(?:one|two|three|four|five)\b(?= ?(?:[.(/]|$|out of))/gm, (word) => String(words.indexOf(word) + 1))
    .replace(/ ?\((?:1 ?(?:[-–]|to) ?5|out of 5)\)/g, '')
    .replace(/(?<=\d)(?: \(?out of | of | ?\/ ?)(?=\d)/g, '/')
    .trim();
}

function ratingIn(text: string): number | null {
  for (const form of forms) {
    const said = [...text.matchAll(form)].map(
      (match) => /^([1-5])(?:\.0)?(?:\/5)?$/.exec(match.slice(1).join(''))?.[1],
    );
    if (said.length > 0) return said[0] && said.every((each) => each === said[0]) ? Number(said[0]) : null;
  }
  return null;
}

/** The whole number from 1 to 5 that a reply gives as its rating. Null if it gives none, or several. */
export function readRating(reply: string): number | null {
  try {
    return ratingIn(plain(answerOf(reply)));
  } catch (error) {
    if (error instanceof Rejected) return null;
    throw error;
  }
}
