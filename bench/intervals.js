// How often a paired interval covers the truth, and how often it confirms a real gain. Build first: npm run build
import { pairedInterval } from '../dist/statistics/index.js';
import { seededRandom } from '../dist/statistics/random.js';
import { normal, times } from '../test/support/synthetic-utilities.js';

const trials = 1000;
const random = seededRandom('intervals');
const withMeanZero = {
  normal: () => normal(random),
  'skewed to losses': () => 1 + Math.log(1 - random()),
  'rare large losses': () => (random() < 0.15 ? -0.85 : 0.15) + 0.1 * normal(random),
};

function percentages(clusters, comparisons, draw) {
  const verdicts = times(trials, (seed) => {
    const differences = times(clusters, (index) => ({ cluster: String(index), value: draw() }));
    return pairedInterval(differences, { comparisons, seed }).verdict;
  });
  return (wanted) => `${((100 * verdicts.filter((verdict) => verdict === wanted).length) / trials).toFixed(1)}%`;
}

for (const [name, draw] of Object.entries(withMeanZero)) {
  for (const clusters of [4, 8, 20, 40]) {
    const share = percentages(clusters, 1, draw);
    console.log(`no gain, ${name}, ${clusters} clusters: covered ${share('unclear')}, better ${share('better')}`);
  }
}
for (const clusters of [4, 8, 20]) {
  const share = percentages(clusters, 3, () => 0.3 + 0.15 * normal(random));
  console.log(`gain 0.3 with sd 0.15, 3 finalists, ${clusters} clusters: better ${share('better')}`);
}
