import { jest } from '@jest/globals';
import fc from 'fast-check';
import { randomInt } from 'node:crypto';

const fuzzMs = Number(process.env.FUZZ_SECONDS ?? 0) * 1000;
if (fuzzMs > 0) jest.setTimeout(fuzzMs + 120_000);

/**
 * Checks a property on a fixed seed, or with FUZZ_SECONDS=N for that long on a fresh one. A failure prints its seed,
 * and FUZZ_SEED runs that seed again. Await the result if the property is asynchronous.
 */
export function checkProperty(property, numRuns = 100) {
  const seed = Number(process.env.FUZZ_SEED ?? (fuzzMs > 0 ? randomInt(2 ** 31) : 1));
  if (fuzzMs === 0) return fc.assert(property, { seed, numRuns });
  return fc.assert(property, { seed, numRuns: Number.MAX_SAFE_INTEGER, interruptAfterTimeLimit: fuzzMs });
}
