// Replays each screening method on the full matrix in bench/data/, over 20 shuffles of its candidates.
// The race was tuned on other shuffles: `node bench/screening.js tuning` gives those.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { campaignSchema } from '../dist/campaign/schema.js';
import { pilotCount } from '../dist/campaign/setup.js';
import { meanOf } from '../dist/statistics/mean.js';
import { seededRandom, shuffled } from '../dist/statistics/random.js';
import { savedShare } from '../dist/statistics/recall.js';
import { screeners } from '../dist/statistics/screeners/index.js';
import { rehearse } from '../dist/statistics/screeners/rehearse.js';
import { judgeShortlist } from '../dist/statistics/shortlist.js';
import { equalShares, ranking } from '../dist/statistics/vectors.js';

const data = (name) => readFileSync(new URL(`data/${name}`, import.meta.url));
const matrix = parse(gunzipSync(data('matrix.csv.gz')), { from: 2 }).map((cells) => cells.slice(1).map(Number));
const packets = parse(data('conditions.csv'), { columns: true }).map((row) => Number(row.packets));
const weights = equalShares(packets.length);
const shuffles = Array.from({ length: 20 }, (_, draw) =>
  shuffled(matrix, seededRandom(process.argv[2] ?? 'benchmark', draw)),
);
const defaults = campaignSchema.shape.screening.parse({});
/** R, as in the paper's study of this size. */
const places = 20;

/** Pilots are measured in full, so one that is in the top counts as found. */
function trial(rows, method, pilots) {
  const truths = rows.map(meanOf);
  const contest = {
    pilots: rows.slice(0, pilots),
    earlier: [],
    weights,
    conditionsEach: defaults.conditions,
    places,
  };
  const { heats, estimate } = rehearse(screeners[method], contest, rows.slice(pilots), []);
  const confirmed = ranking(estimate(weights)).slice(0, places);
  const known = [...Array(pilots).keys(), ...confirmed.map((entrant) => pilots + entrant)];
  const saved = (costs) => savedShare(costs, heats, known.length, rows.length);
  return { ...judgeShortlist(truths, known, 10), evaluations: saved(packets.map(() => 1)), packets: saved(packets) };
}

function study(method, pilots = pilotCount({ screening: { method } })) {
  const trials = shuffles.map((rows) => trial(rows, method, pilots));
  const mean = (figure, digits) => Number(meanOf(trials.map((each) => each[figure])).toFixed(digits));
  return {
    method,
    pilots,
    'evaluations saved': mean('evaluations', 3),
    'packets saved': mean('packets', 3),
    'recall of the top 10': mean('recall', 3),
    'their utility lost': mean('utilityLost', 5),
    "the best one's": mean('bestLost', 5),
  };
}

const [ours, paper] = [study(defaults.method), study('paper')];
console.log(`${matrix.length} candidates on ${packets.length} conditions`);
console.table([ours, paper, study('paper', ours.pilots)]);
if (ours['evaluations saved'] < 0.9 || ours['recall of the top 10'] < paper['recall of the top 10']) {
  console.error("The default must save 90% of evaluations, and find the top 10 as well as the paper's method.");
  process.exitCode = 1;
}
