// Usage: node bench/chaos.js [SEED]. Kills the command, a worker, emulators and the Temporal server in one campaign.
import { isDeepStrictEqual } from 'node:util';
import { runChaos } from '../test/support/chaos.js';
import { benchFolder } from './support/folder.js';

const kills = 52;
const campaign = {
  traces: [
    { domain: 'slow', synthetic: { count: 3, meanMbps: 1 } },
    { domain: 'faster', synthetic: { count: 3, meanMbps: 2 } },
  ],
  controls: { tuned: { kCwndGain: [1, 1.5, 2, 3], InitialWindowPackets: [4, 10, 16, 32] } },
  search: { samples: 120, rounds: 4, parents: 4, variants: 15, passes: 1, strip: true },
  load: { downloads: 2, downloadS: 10, requestsS: 5 },
  screening: { pilots: 8, conditions: 6, confirm: 4 },
};
const result = await runChaos({
  folder: benchFolder(),
  kills,
  seed: Number(process.argv[2] ?? 1),
  campaign,
  log: console.error,
});
const { undisturbed, disturbed, killed, repeats, unexplainedRepeats, leftBehind } = result;
const same = isDeepStrictEqual(undisturbed, disturbed);
console.log({
  kills: killed.length,
  replies: disturbed.generated,
  candidates: disturbed.candidates.length,
  evaluations: disturbed.evaluations,
  sameAsUndisturbed: same,
  repeatedRequests: repeats,
  ofThemNotInFlightAtAKill: unexplainedRepeats,
  processesLeftBehind: leftBehind.length,
});
if (!same) {
  const lacking = (one, other) =>
    one.candidates.filter((row) => !other.candidates.some((twin) => isDeepStrictEqual(row, twin)));
  for (const [one, other] of [
    [undisturbed, disturbed],
    [disturbed, undisturbed],
  ]) {
    console.dir({ ...one, candidates: lacking(one, other).slice(0, 3) }, { depth: 3, maxStringLength: 100 });
  }
}
if (!same || killed.length < kills || unexplainedRepeats > 0 || leftBehind.length > 0) process.exitCode = 1;
