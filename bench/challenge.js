// Usage: node bench/challenge.js [SEEDS] [WORK]. The work that challenge needs to find a fault in a narrow band of RTTs,
// and the work that compare needs on random scenarios. The figures are the same on any machine.
import { CandidateBuilder } from '../dist/candidates/builder.js';
import { virtualArena } from '../dist/evaluation/challenge/arena.js';
import { Budget } from '../dist/evaluation/challenge/budget.js';
import { challengeControllers } from '../dist/evaluation/challenge/challenge-controllers.js';
import { symptomsIn } from '../dist/evaluation/challenge/confirm.js';
import { drawPoint } from '../dist/evaluation/challenge/space/sample.js';
import { spaceWithin } from '../dist/evaluation/challenge/space/space.js';
import { defaultMargins as margins } from '../dist/evaluation/compare/margins.js';
import { Evaluator } from '../dist/evaluation/evaluator.js';
import { seededRandom } from '../dist/statistics/random.js';
import { rttBandReply } from '../test/support/narrow-faults.js';
import { benchFolder } from './support/folder.js';

const [seeds = 3, work = 60] = process.argv.slice(2).map(Number);
const builder = new CandidateBuilder(console.error, 'bbr');
const [stock, cubic] = [await builder.control('stock'), await builder.control('cubic')];
const common = {
  baseline: stock,
  controls: { stock: stock.binary, cubic: cubic.binary },
  margins,
  space: spaceWithin(),
};
const evaluator = new Evaluator({ notify: console.error });

/** The work until `compare` fails a random scenario. It pays for no shrinking and no fresh seeds. */
async function comparingAtRandom(settings) {
  const { space, seed } = settings;
  const budget = new Budget(settings);
  const arena = virtualArena(evaluator, settings, budget, benchFolder());
  const random = seededRandom(seed, 'bench');
  while (budget.left > 0) {
    if (symptomsIn(await arena.compare(arena.trialOf(drawPoint(space, random)), seed)).length > 0) return budget.spent;
  }
  return null;
}

/** The work up to the first counterexample that is shrunk and confirmed. */
async function challenging(settings) {
  const found = new AbortController();
  const onProgress = ({ counterexamples }) => counterexamples.length > 0 && found.abort();
  const result = await challengeControllers(evaluator, { ...settings, onProgress, signal: found.signal });
  return result.verdict === 'fail' ? result.work : null;
}

for (let seed = 1; seed <= seeds; seed++) {
  for (const rttMs of [7, 73, 430]) {
    const candidate = await builder.reply(rttBandReply(rttMs), `band ${rttMs}`);
    if (candidate.status !== 'ok') throw new Error(candidate.reason);
    const settings = { ...common, candidate, seed, work };
    const spent = [await challenging(settings), await comparingAtRandom(settings)];
    const [own, other] = spent.map((each) => each?.toFixed(1) ?? `none in ${work}`);
    console.log(`RTT of ${rttMs} ms, seed ${seed}: challenge ${own}, random scenarios ${other}`);
  }
}
