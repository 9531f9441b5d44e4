// Usage: node bench/search-parts.js [SEEDS]. What the default search loses on held-out conditions without each of its parts.
import { meanOf } from '../dist/statistics/mean.js';
import { hasShared } from './support/conditions.js';
import { leadOver, runArms } from './support/arms.js';
import { parts } from './support/partial-strategies.js';
import { requiredSearch } from './support/required-search.js';

if (!hasShared) throw new Error('This benchmark needs the reference replies.');
const seeds = Number(process.argv[2] ?? 8);
// Clear of the seeds that the search was shaped on.
const firstSeed = 401;
const search = { samples: 24, rounds: 2, parents: 4, variants: 4, passes: 2, children: 10 };

// No user needs to turn one part off, so only these campaigns know such strategies.
const env = { NODE_OPTIONS: `--import=${new URL('support/partial-strategies.js', import.meta.url)}` };
const without = (part) => [part, { search: { ...search, strategy: `without-${part}` }, env }];
const arms = {
  nothing: { search },
  'crossing-and-polish': { search: { ...search, passes: 0 } },
  ...Object.fromEntries(parts.map(without)),
};
const runs = await runArms(requiredSearch, arms, firstSeed, seeds);

console.table(
  Object.entries(runs).map(([name, own]) => ({
    without: name,
    evaluations: Math.round(meanOf(own.map(({ evaluations }) => evaluations))),
    'held out': meanOf(own.map(({ heldOut }) => heldOut)).toFixed(3),
    confirmed: own.filter(({ confirmed }) => confirmed).length,
    "the whole search's lead, 95%": name === 'nothing' ? '' : leadOver(runs.nothing, own),
  })),
);
