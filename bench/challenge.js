// Usage: node bench/challenge.js [SEEDS] [WORK] [SUBJECT...]. What challenge's search is worth against random scenarios
// at equal work. A subject is a planted fault, the path of a patch, or `copy`. The figures are the same on any machine.
import { CandidateBuilder, readReply } from '../dist/candidates/builder.js';
import { virtualArena } from '../dist/evaluation/challenge/arena.js';
import { Budget } from '../dist/evaluation/challenge/budget.js';
import { challengeControllers } from '../dist/evaluation/challenge/challenge-controllers.js';
import { symptomsIn } from '../dist/evaluation/challenge/confirm.js';
import { drawPoint } from '../dist/evaluation/challenge/space/sample.js';
import { spaceWithin } from '../dist/evaluation/challenge/space/space.js';
import { defaultMargins as margins } from '../dist/evaluation/compare/margins.js';
import { Evaluator } from '../dist/evaluation/evaluator.js';
import { seededRandom } from '../dist/statistics/random.js';
import { narrowFaults, reseededReply } from '../test/support/narrow-faults.js';
import { benchFolder } from './support/folder.js';

const [seeds = 3, work = 30] = process.argv.slice(2, 4).map(Number);
const subjects = process.argv.length > 4 ? process.argv.slice(4) : Object.keys(narrowFaults);
const builder = new CandidateBuilder(console.error, 'bbr');
const [baseline, cubic] = [await builder.control('stock'), await builder.control('cubic')];
const common = { baseline, controls: { stock: baseline.binary, cubic: cubic.binary }, margins, space: spaceWithin() };
const evaluator = new Evaluator({ notify: console.error });

/** Random scenarios, each judged by `compare`. It pays for no shrinking and no fresh seeds. */
async function compareAtRandom(settings) {
  const budget = new Budget(settings);
  const arena = virtualArena(evaluator, settings, budget, benchFolder());
  const random = seededRandom(settings.seed, 'bench');
  while (budget.left > 0) {
    const judged = await arena.compare(arena.trialOf(drawPoint(settings.space, random)), settings.seed);
    if (symptomsIn(judged).length > 0) return budget.spent;
  }
  return Infinity;
}

/** The work up to the first counterexample that is shrunk and confirmed. */
async function challenge(settings) {
  const found = new AbortController();
  const onProgress = ({ counterexamples }) => counterexamples.length > 0 && found.abort();
  const result = await challengeControllers(evaluator, { ...settings, onProgress, signal: found.signal });
  return result.verdict === 'fail' ? result.work : Infinity;
}

const methods = {
  'random, each compared': compareAtRandom,
  'random, raced': (settings) => challenge({ ...settings, climbShare: 0 }),
  challenge,
};

for (const subject of subjects) {
  const text = subject === 'copy' ? reseededReply() : (narrowFaults[subject] ?? readReply(subject));
  const candidate = await builder.reply(text, subject);
  if (candidate.status !== 'ok') throw new Error(`${subject}: ${candidate.reason}`);
  for (const [method, run] of Object.entries(methods)) {
    const spent = [];
    for (let seed = 1; seed <= seeds; seed++) spent.push(await run({ ...common, candidate, seed, work }));
    console.log(`${subject}; ${method}: ${spent.map((each) => (each === Infinity ? 'none' : each.toFixed(1))).join(', ')}`);
  }
}
