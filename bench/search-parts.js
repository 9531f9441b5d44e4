// Usage: node bench/search-parts.js [SEEDS]. What the default search loses on held-out traces without each of its parts.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meanOf } from '../dist/statistics/mean.js';
import { root } from '../test/support/cli.js';
import { hasShared } from './support/conditions.js';
import { benchFolder } from './support/folder.js';
import { hundredReplies, leadOver, paperSearch, runArms } from './support/held-out-search.js';

if (!hasShared) throw new Error('This benchmark needs the reference traces and replies.');
const seeds = Number(process.argv[2] ?? 8);
// Clear of the seeds that the search was shaped on.
const firstSeed = 201;

/** No user needs a key to turn one part off, so it is edited out of a copy of the build. */
function editedArm(file, from, to) {
  const checkout = benchFolder();
  for (const name of ['dist', 'package.json']) cpSync(join(root, name), join(checkout, name), { recursive: true });
  for (const name of ['node_modules', 'emulator']) symlinkSync(join(root, name), join(checkout, name));
  const path = join(checkout, 'dist', file);
  const code = readFileSync(path, 'utf8');
  if (!from.test(code)) throw new Error(`${file} no longer has ${from}. Update this benchmark.`);
  writeFileSync(path, code.replace(from, to));
  return { search: hundredReplies, checkout };
}
const crossing = (share) =>
  editedArm('search/refine/offspring.js', /crossingShare = [\d.]+/, `crossingShare = ${share}`);
const lacking = (part) => editedArm('campaign/strategy.js', new RegExp(`${part}: true`), `${part}: false`);
const arms = {
  nothing: { search: hundredReplies },
  'crossing-and-polish': { search: { ...hundredReplies, passes: 0 } },
  crossing: crossing(0),
  polish: crossing(1),
  twins: editedArm('search/heats.js', /known = parents/, 'known = undefined'),
  'diverse-parents': lacking('diverse'),
  merit: lacking('sharesByMerit'),
  everything: { search: paperSearch },
};
const runs = await runArms(arms, firstSeed, seeds);

console.table(
  Object.entries(runs).map(([name, own]) => ({
    without: name,
    evaluations: Math.round(meanOf(own.map(({ evaluations }) => evaluations))),
    'held out': meanOf(own.map(({ heldOut }) => heldOut)).toFixed(3),
    "the whole search's lead, 95%": name === 'nothing' ? '' : leadOver(runs.nothing, own),
  })),
);
