export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/**
 * Low rank plus noise, with heavy tails: most candidates near 0, some near +0.3, some from -0.2 to -1, and one in ten
 * with -11 on a few conditions. `spread` is how much the conditions differ in sensitivity and noise.
 */
export function syntheticUtilities(candidates, conditions, spread, random) {
  const columns = times(conditions, () => ({
    sensitivity: Math.exp(spread * normal(random) - spread ** 2 / 2),
    loadings: times(4, () => 0.3 + normal(random)),
    noise: 0.1 * Math.exp(spread * normal(random) - spread ** 2 / 2),
  }));
  return times(candidates, () => {
    const kind = random();
    const quality =
      kind < 0.6 ? 0.03 * normal(random) : kind < 0.75 ? 0.3 + 0.07 * normal(random) : -0.2 - 0.8 * random();
    const traits = times(4, () => (0.03 + 0.25 * Math.abs(quality)) * normal(random));
    const crashRate = random() < 0.1 ? 0.02 : 0;
    return columns.map(({ sensitivity, loadings, noise }) => {
      const pattern = traits.reduce((sum, trait, index) => sum + trait * loadings[index], 0);
      return random() < crashRate ? -11 : quality * sensitivity + pattern + noise * normal(random);
    });
  });
}

/** The share of the true top 10 that the estimates put in their top 15. */
export function recall(truths, estimates) {
  const top = (values, count) => [...values.keys()].sort((a, b) => values[b] - values[a]).slice(0, count);
  const kept = top(estimates, 15);
  return top(truths, 10).filter((index) => kept.includes(index)).length / 10;
}
