// Usage: node bench/chaos.js [SEED] [KILLS] [ROUNDS]
// Kills the command, a worker, emulators and the Temporal server in one campaign.
import { isDeepStrictEqual } from 'node:util';
import { runChaos, withRequirements } from '../test/support/chaos.js';
import { benchFolder } from './support/folder.js';

const [seed = 1, kills = 52, rounds = 3] = process.argv.slice(2).map(Number);
const campaign = {
  ...withRequirements,
  traces: [
    { domain: 'slow', synthetic: { count: 3, meanMbps: 1 } },
    { domain: 'faster', synthetic: { count: 3, meanMbps: 2 } },
  ],
  controls: { tuned: { kCwndGain: [1, 1.5, 2], InitialWindowPackets: [10, 16] } },
  search: { samples: 10 * rounds, rounds, parents: 3, variants: 4, passes: 1, strip: true },
  load: { downloads: 2, downloadS: 10, requestsS: 5 },
  screening: { pilots: 6, conditions: 6, confirm: 4 },
  verify: { finalists: 2, backend: 'virtual', suite: 'suite.json' },
};
const result = await runChaos({
  folder: benchFolder(),
  kills,
  seed,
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
  ruledOut: disturbed.requirements.ruledOut,
  counterexamples: disturbed.requirements.counterexamples.length,
  finalists: disturbed.verification?.finalists.length ?? 0,
  sameAsUndisturbed: same,
  repeatedRequests: repeats,
  ofThemNotInFlightAtAKill: unexplainedRepeats,
  processesLeftBehind: leftBehind.length,
});
if (!same) {
  const lacking = (one, other) => one.filter((row) => !other.some((twin) => isDeepStrictEqual(row, twin))).slice(0, 3);
  for (const [one, other] of [
    [undisturbed, disturbed],
    [disturbed, undisturbed],
  ]) {
    const rows = {
      candidates: lacking(one.candidates, other.candidates),
      results: lacking(one.results, other.results),
    };
    console.dir({ ...one, ...rows }, { depth: 3, maxStringLength: 100 });
  }
}
if (!same || killed.length < kills || unexplainedRepeats > 0 || leftBehind.length > 0) process.exitCode = 1;
