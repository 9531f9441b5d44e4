/** The tail is this worst part of the conditions, by their weights. */
export const tailShare = 0.2;

/**
 * Values whose weighted mean is the mean of the given ones, mixed with the mean of their tail. Each is its condition's
 * part in that mixture (Rockafellar and Uryasev's form), so an interval for a mean serves for the mixture too.
 */
export function withTail<Missing extends null>(
  values: (number | Missing)[],
  weights: number[],
  tailWeight = 0,
): (number | Missing)[] {
  if (tailWeight === 0) return values;
  const present = values
    .flatMap((value, index) => (value !== null && weights[index]! > 0 ? { value, weight: weights[index]! } : []))
    .sort((a, b) => a.value - b.value);
  let left = tailShare * present.reduce((sum, { weight }) => sum + weight, 0);
  const edge = present.find(({ weight }) => (left -= weight) <= 0)?.value ?? 0;
  return values.map((value) =>
    value === null ? value : (1 - tailWeight) * value + tailWeight * (edge + Math.min(0, value - edge) / tailShare),
  );
}
