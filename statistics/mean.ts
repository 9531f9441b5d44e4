/** The mean of the values that there are; null if there are none. */
export function meanOf(values: (number | null | undefined)[]): number | null {
  const present = values.filter((value) => typeof value === 'number');
  return present.length > 0 ? present.reduce((sum, value) => sum + value, 0) / present.length : null;
}
