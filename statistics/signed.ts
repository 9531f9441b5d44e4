/** A figure with its sign, or a dash for none. What rounds to zero has a plus. */
export function signed(value: number | null, digits = 3): string {
  if (value === null) return '-';
  const size = Math.abs(value).toFixed(digits);
  return `${value < 0 && Number(size) > 0 ? '-' : '+'}${size}`;
}
