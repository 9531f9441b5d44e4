// Usage: node bench/suite.js faults|copies [--seed N] [--count N] [--jobs N]
// The standard suite on faults that are planted in stock, all of which it must fail, or on copies of stock that differ
// only in their random stream, which it must pass. It exits with 1 if it misses a fault, or fails over a twentieth of the copies.
import { parseArgs } from 'node:util';
import { CandidateBuilder } from '../dist/candidates/builder.js';
import { backends } from '../dist/evaluation/backends/index.js';
import { comparePatch } from '../dist/evaluation/evaluate-patches.js';
import { deriveSeed } from '../dist/statistics/random.js';
import { timed } from './support/cpu.js';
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

// On a shared seed, a copy would meet the same hosts and losses as stock, and often get the very same figures. So its
// runs get seeds of their own, which leaves as much to chance as any harmless patch can.
let salt;
if (kind === 'copies') {
  const builder = new CandidateBuilder(console.error);
  const controls = [await builder.control('stock'), await builder.control('cubic')];
  const isControl = (binary) => controls.some((control) => Buffer.compare(control.binary, binary) === 0);
  const { run } = backends.virtual;
  backends.virtual.run = (controllers, runs, context) => {
    const salted = runs.map((each) => ({ ...each, seed: deriveSeed(each.seed, salt) }));
    return run(controllers, controllers.every(isControl) ? runs : salted, context);
  };
}

let failed = 0;
for (const patch of patches) {
  salt = patch.name;
  const { result, cpuMs, wallMs } = await timed(() =>
    comparePatch(patch, { seed: Number(flags.seed), jobs: flags.jobs && Number(flags.jobs), notify: console.error }),
  );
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
