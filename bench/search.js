// Usage: node bench/search.js [SEEDS]. What each strategy finds for its replies, scored on traces that it never saw.
import { meanOf } from '../dist/statistics/mean.js';
import { hasShared } from './support/conditions.js';
import { leadOver, runArms } from './support/arms.js';
import { fourHundredReplies, heldOutSearch, hundredReplies, paperSearch } from './support/held-out-search.js';

if (!hasShared) throw new Error('This benchmark needs the reference traces and replies.');
const seeds = Number(process.argv[2] ?? 5);
const arms = {
  sampling: { search: { ...paperSearch, samples: 400, rounds: 0 } },
  paper: { search: paperSearch },
  guided: { search: fourHundredReplies },
  quarter: { search: hundredReplies },
};
const runs = await runArms(heldOutSearch, arms, 1, seeds);

const mean = (name, figure) => meanOf(runs[name].map((run) => run[figure]));
console.table(
  Object.keys(arms).map((name) => ({
    search: name,
    replies: Math.round(mean(name, 'replies')),
    evaluations: Math.round(mean(name, 'evaluations')),
    'searched traces': mean(name, 'searched').toFixed(3),
    'held out': mean(name, 'heldOut').toFixed(3),
    'against paper, 95%': name === 'paper' ? '' : leadOver(runs[name], runs.paper),
  })),
);
const ratio = (figure) => mean('quarter', figure) / mean('paper', figure);
if (ratio('heldOut') < 1 || ratio('replies') > 1 / 4 || ratio('evaluations') > 1) {
  console.log("The default did not reach the paper's utility with a quarter of its replies and no more evaluations.");
  process.exitCode = 1;
}
