// Usage: node bench/search-parts.js [SEEDS]. What the default search loses on held-out traces without each of its parts.
import { meanOf } from '../dist/statistics/mean.js';
import { hasShared } from './support/conditions.js';
import { hundredReplies, leadOver, paperSearch, runArms } from './support/held-out-search.js';
import { parts } from './support/partial-strategies.js';

if (!hasShared) throw new Error('This benchmark needs the reference traces and replies.');
const seeds = Number(process.argv[2] ?? 8);
// Clear of the seeds that the search was shaped on.
const firstSeed = 201;

// No user needs to turn one part off, so only these campaigns know such strategies.
const env = { NODE_OPTIONS: `--import=${new URL('support/partial-strategies.js', import.meta.url)}` };
const without = (part) => [part, { search: { ...hundredReplies, strategy: `without-${part}` }, env }];
const arms = {
  nothing: { search: hundredReplies },
  'crossing-and-polish': { search: { ...hundredReplies, passes: 0 } },
  ...Object.fromEntries(parts.map(without)),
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
