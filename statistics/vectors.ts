export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index]! * b[index]!;
  return sum;
}

export function sumAt(values: number[], indexes: number[]): number {
  return indexes.reduce((sum, index) => sum + values[index]!, 0);
}

export function equalShares(count: number): number[] {
  return new Array<number>(count).fill(1 / count);
}

/** The indexes of the values that there are, the highest value first. Ties keep their order. */
export function ranking(values: (number | null)[]): number[] {
  return [...values.keys()].filter((index) => values[index] !== null).sort((a, b) => values[b]! - values[a]!);
}

/** The different values, from the least up. */
export const ascending = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);
