// Usage: node bench/suite.js faults|copies [--seed N] [--count N] [--jobs N]
// The standard suite on faults that are planted in stock, all of which it must fail, or on copies of stock that differ
// only in their random stream, which it must pass. It exits with 1 if it misses a fault, or fails over a twentieth of the copies.
import { parseArgs } from 'node:util';
import { CandidateBuilder } from '../dist/candidates/builder.js';
import { backends } from '../dist/evaluation/backends/index.js';
import { BaselineCache } from '../dist/evaluation/compare/baseline-cache.js';
import { compareControllers } from '../dist/evaluation/compare/compare-controllers.js';
import { comparePatch } from '../dist/evaluation/evaluate-patches.js';
import { Evaluator } from '../dist/evaluation/evaluator.js';
import { readSuite } from '../dist/scenarios/suites.js';
import { deriveSeed } from '../dist/statistics/random.js';
import { timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';
import { copyOfStock, plantedFaults } from './support/planted-faults.js';

const options = {
  seed: { type: 'string', default: '1' },
  jobs: { type: 'string' },
  count: { type: 'string', default: '20' },
};
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
const [kind] = positionals;
if (kind !== 'faults' && kind !== 'copies') throw new Error('Say faults or copies.');
const copies = Array.from({ length: Number(flags.count) }, (_, index) => index + 1);
const patches = kind === 'faults' ? await plantedFaults() : await Promise.all(copies.map(copyOfStock));

const settings = { seed: Number(flags.seed), jobs: flags.jobs && Number(flags.jobs), notify: console.error };

/** The sanitizers are left out, since the code is stock's. */
async function judgeOfCopies() {
  const builder = new CandidateBuilder(console.error);
  const [baseline, cubic] = [await builder.control('stock'), await builder.control('cubic')];
  const controls = { stock: baseline.binary, cubic: cubic.binary };
  const suite = readSuite('standard', console.error);
  const cache = await BaselineCache.open(benchFolder(), baseline.sourceHash, {});
  const { run } = backends.virtual;
  return async ({ name, text }) => {
    const candidate = await builder.reply(text);
    // On a shared seed, a copy would meet the same hosts and losses as stock, and often get the very same figures. So
    // its runs get seeds of their own, which leaves as much to chance as any harmless patch can.
    backends.virtual.run = (controllers, runs, context) => {
      const salted = runs.map((each) => ({ ...each, seed: deriveSeed(each.seed, name) }));
      return run(controllers, controllers.includes(candidate.binary) ? salted : runs, context);
    };
    return compareControllers(new Evaluator(settings), { candidate, baseline }, suite, {
      ...settings,
      controls,
      cache,
    });
  };
}

const judge = kind === 'copies' ? await judgeOfCopies() : (patch) => comparePatch(patch, settings);
let failed = 0;
for (const patch of patches) {
  const { result, cpuMs, wallMs } = await timed(() => judge(patch));
  const places = (findings) => [...new Set(findings.map(({ scenario }) => scenario))].join(', ') || 'none';
  const runs = result.scenarios.reduce((sum, scenario) => sum + scenario.runs, 0);
  const cost = `${runs} runs a side, ${(cpuMs / 1000).toFixed(1)} s of CPU, ${(wallMs / 1000).toFixed(1)} s`;
  console.log(
    `${result.verdict}: ${patch.name}. Failed: ${places(result.regressions)}. Unclear: ${places(result.unclear)}. (${cost})`,
  );
  if (result.verdict === 'fail') failed++;
}
console.log(`${failed} of ${patches.length} ${kind} failed.`);
process.exitCode = Number(kind === 'faults' ? failed < patches.length : failed > patches.length / 20);
