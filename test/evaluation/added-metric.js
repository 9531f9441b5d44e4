// All that a new metric takes, for `node --import`: its declaration, and the code that measures it.
import { metrics } from '../../dist/campaign/metrics.js';
import { measures } from '../../dist/evaluation/metrics.js';

metrics.answered = {
  label: 'answered',
  unit: 'requests',
  better: 'higher',
  role: 'requests',
  aim: { weightKey: 'answeredWeight', capKey: 'minAnswered', phrase: 'the number of requests answered' },
};
measures.answered = ([{ flows }]) => flows[0].requests;
