import { expect, test } from '@jest/globals';
import { runChaos } from '../support/chaos.js';
import { scratch } from '../support/scratch.ts';

test('a campaign whose command, worker, emulator and server are killed ends as an undisturbed one', async () => {
  const campaign = {
    search: { samples: 12, rounds: 2, parents: 2, variants: 4, passes: 1, strip: true },
    load: { downloads: 3, downloadS: 10, requestsS: 5 },
  };
  const result = await runChaos({ folder: scratch(), kills: 4, seed: 1, campaign });
  expect(result.killed.toSorted()).toEqual(['command', 'emulator', 'server', 'worker']);
  // Five of the replies are repairs.
  expect(result.undisturbed).toMatchObject({ state: 'finished', compiled: 28, generated: 33 });
  expect(result.disturbed).toEqual(result.undisturbed);
  expect(result).toMatchObject({ unexplainedRepeats: 0, leftBehind: [] });
}, 300_000);
