import type { Random } from '../../statistics/random.ts';
import { codeTokens } from '../patch/tokens.ts';

/** A stretch of one definition's text, and a way to rewrite it. */
export interface Site {
  start: number;
  end: number;
  /** Its share of the draws. */
  weight: number;
  rewrite(random: Random): string;
}

export const pick = <T>(choices: readonly T[], random: Random): T => choices[Math.floor(random() * choices.length)]!;

/** Code on one line and without comments, so that it can be wrapped and quoted. */
export function oneLine(code: string): string {
  return codeTokens(code)
    .map(({ text }) => text)
    .join(' ')
    .replace(/ (->|\.) /g, '$1')
    .replace(/([([!]) (?!=)| ([)\],])/g, '$1$2')
    .replace(/(\w) ([([])/g, '$1$2')
    .replace(/(\(u?int\d+_t\)) /g, '$1');
}

const sixteenths = [4, 6, 8, 10, 11, 12, 13, 14, 18, 20, 22, 24, 28, 32, 40, 48];

/** In 64 bits, so that a window does not overflow, and with no cast, so that a `double` stays one. */
export function scaled(expression: string, random: Random): string {
  let [numerator, denominator] = [pick(sixteenths, random), 16];
  while (numerator % 2 === 0 && denominator > 1) [numerator, denominator] = [numerator / 2, denominator / 2];
  const operand = /^[\w.]+(->[\w.]+)*$/.test(expression) ? expression : `(${expression})`;
  if (numerator === 1) return `${operand} / ${denominator}`;
  return `${operand} * ${numerator}LL${denominator === 1 ? '' : ` / ${denominator}`}`;
}

const decimal = /^([1-9]\d{0,8}|\d+\.\d+)([uUlLfF]*)$/;

export const isPlainNumber = (text: string): boolean => decimal.test(text) && parseFloat(text) > 0;

/** Another number near this one: never the same, never zero, and within a byte if it was. */
export function nearbyNumber(literal: string, random: Random): string {
  const [, digits, suffix] = decimal.exec(literal)!;
  const [value, factor] = [Number(digits), pick(sixteenths, random) / 16];
  if (digits!.includes('.')) return `${(value * factor).toFixed(digits!.split('.')[1]!.length + 2)}${suffix}`;
  const near = Math.min(Math.max(1, Math.round(value * factor)), value < 255 ? 255 : Infinity);
  return `${near === value ? value + 1 : near}${suffix}`;
}
