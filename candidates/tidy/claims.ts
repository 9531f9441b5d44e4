// What a comment says of the numbers in the code below or beside it.

const numberWords: Record<string, number> = {
  half: 1 / 2,
  halve: 1 / 2,
  halves: 1 / 2,
  quarter: 1 / 4,
  quarters: 1 / 4,
  eighth: 1 / 8,
  sixteenth: 1 / 16,
  twice: 2,
  double: 2,
  doubles: 2,
  triple: 3,
};
const numberWord = new RegExp(String.raw`\b(${Object.keys(numberWords).join('|')})\b(?!-)`, 'gi');
const number = String.raw`(?<![\w.])(\d+(?:\.\d+)?)`;
const withUnit = new RegExp(
  String.raw`${number} ?(%|percent\b|x\b|ms\b|us\b|s\b|(?:milli|micro)?sec|rounds?\b|packets\b|RTTs\b)`,
  'g',
);
const fraction = new RegExp(String.raw`${number} ?/ ?(\d+)\b`, 'g');
const decimal = /(?<![\w.]|section )\d+\.\d+(?![\w.%]| ?(%|[mu]?s\b|sec|percent))/gi;

/** Whether it states a number or a formula in any way, or gives the standard that a number comes from. */
export const statesValue = (text: string): boolean => /(?<![\w.])\d/.test(text) || text.search(numberWord) >= 0;

/** The quantities that it names beyond doubt, such as `85%`, `200 ms`, `1/8` or `half`. */
export function quantitiesClaimed(text: string): number[] {
  const share = (unit: string): number => (/%|percent/.test(unit) ? 100 : 1);
  return [
    ...[...text.matchAll(withUnit)].map(([, digits, unit]) => Number(digits) / share(unit!)),
    ...[...text.matchAll(fraction)].map(([, top, bottom]) => Number(top) / Number(bottom)),
    ...(text.match(decimal) ?? []).map(Number),
    ...(text.match(numberWord) ?? []).map((word) => numberWords[word.toLowerCase()]!),
  ].filter((value) => value !== 0 && value !== 1);
}

/** The whole and decimal numbers in some code, in their order. */
export const numbersIn = (code: string): number[] => (code.match(/(?<![\w.])\d+(\.\d+)?/g) ?? []).map(Number);

const units = [1, 100, 256, 1000, 1024, 65_536, 1e6];
const rounding = 0.012;

/** Whether a reader could get the quantity from these numbers: as one of them, a shift, a ratio or its complement. */
export function follows(claimed: number, numbers: number[]): boolean {
  const values = [...numbers, ...numbers.filter((shift) => shift < 32).map((shift) => 2 ** shift)];
  const ratios = values.flatMap((top) => [...units, ...numbers].map((bottom) => top / bottom));
  const readings = [...ratios, ...values.map((value) => 1 / value)].flatMap((ratio) => [
    ratio,
    Math.abs(1 - ratio),
    1 + ratio,
  ]);
  return readings.some((reading) => Math.abs(reading - claimed) <= rounding * claimed);
}
