import { createHash } from 'node:crypto';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export type SeedPart = string | number;

/** A stream of numbers in [0, 1). */
export type Random = () => number;

/** A 32-bit seed that follows from its parts alone, so that no draw depends on the order of work. */
export function deriveSeed(...parts: SeedPart[]): number {
  return createHash('sha256').update(JSON.stringify(parts)).digest().readUInt32LE(0);
}

export function seededRandom(...parts: SeedPart[]): Random {
  const generator = xoroshiro128plus(deriveSeed(...parts));
  // The generator's first outputs follow its seed too closely.
  generator.jump();
  return () => uniformFloat64(generator);
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
