import { expect, test } from '@jest/globals';
import { randomInt } from 'node:crypto';
import { scratch } from '../../support/scratch.ts';
import { sanitizedProgram } from '../link/sanitized-program.ts';

const rounds = 2000;
const seconds = Math.ceil(Number(process.env.FUZZ_SECONDS ?? 0));
const seed = process.env.FUZZ_SEED ?? (seconds > 0 ? randomInt(2 ** 31) : 1);

test(
  `an accepted job or schedule is in range and says what its input said (FUZZ_SEED=${seed})`,
  () => {
    const fuzz = sanitizedProgram(['test/emulator/job/fuzz.c', 'emulator/load/job.c', 'emulator/link/schedule.c']);
    const [jobs, schedules] = fuzz([seed, rounds, seconds], { cwd: scratch() })
      .split('\n')
      .map((line) => JSON.parse(line));
    // A mutator that nearly always lands on one side tests little.
    for (const { accepted, refused } of [jobs, schedules]) {
      expect(Math.min(accepted, refused) / (accepted + refused)).toBeGreaterThan(0.2);
    }
  },
  (seconds + 120) * 1000,
);
