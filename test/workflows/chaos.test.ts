import { expect, test } from '@jest/globals';
import { runChaos, withRequirements } from '../support/chaos.js';
import { scratch } from '../support/scratch.ts';

test('a campaign whose command, worker, emulator and server are killed ends as an undisturbed one', async () => {
  const campaign = {
    ...withRequirements,
    search: { samples: 6, rounds: 1, parents: 2, variants: 2, passes: 1, strip: true },
  };
  const result = await runChaos({ folder: scratch(), kills: 4, seed: 1, campaign });
  expect(result.killed.toSorted()).toEqual(['command', 'emulator', 'server', 'worker']);
  expect(result.undisturbed).toMatchObject({ state: 'finished', compiled: 10, generated: 10 });
  expect(result.undisturbed.requirements).toMatchObject({ counterexamples: [{ round: 1 }] });
  expect(result.undisturbed.requirements.ruledOut).toBeGreaterThan(0);
  expect(result.disturbed).toEqual(result.undisturbed);
  expect(result).toMatchObject({ unexplainedRepeats: 0, leftBehind: [] });
}, 300_000);
