// The time of condition selection and, with --recall, how well it ranks. Build first: npm run build
import { estimateMean, fitScreening } from '../dist/statistics/index.js';
import { seededRandom } from '../dist/statistics/random.js';
import { plainGaussian } from '../test/support/plain-gaussian.js';
import { mean, recall, syntheticUtilities, times } from '../test/support/synthetic-utilities.js';

for (const conditions of [408, 4000]) {
  const pilots = syntheticUtilities(100, conditions, 0.7, seededRandom('bench', conditions));
  const start = performance.now();
  fitScreening(pilots, 30);
  console.log(`30 of ${conditions} conditions from 100 pilots: ${Math.round(performance.now() - start)} ms`);
}

function recalls(spread, pilotCount, trial) {
  const rows = syntheticUtilities(pilotCount + 200, 408, spread, seededRandom('recall', spread, pilotCount, trial));
  const [pilots, others] = [rows.slice(0, pilotCount), rows.slice(pilotCount)];
  const screening = fitScreening(pilots, 12);
  const plain = plainGaussian(pilots);
  const estimators = [
    (row) =>
      estimateMean(
        screening,
        screening.conditions.map((column) => row[column]),
      ),
    plain.estimator(plain.choose(12)),
    // The columns are drawn independently, so the first ones are a random choice.
    (row) => mean(row.slice(0, 12)),
  ];
  return estimators.map((estimate) => recall(others.map(mean), others.map(estimate)));
}

if (process.argv.includes('--recall')) {
  console.log('Share of the top 10 of 200 in the estimated top 15, on 12 of 408 conditions; mean of 20 matrices');
  for (const spread of [0.2, 0.7]) {
    for (const pilotCount of [8, 20, 100]) {
      const trials = times(20, (trial) => recalls(spread, pilotCount, trial));
      const [ours, plain, random] = times(3, (method) => mean(trials.map((trial) => trial[method])).toFixed(2));
      console.log(`spread ${spread}, ${pilotCount} pilots: ccforge ${ours}, pseudo-inverse ${plain}, random ${random}`);
    }
  }
}
