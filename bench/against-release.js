// Usage: node bench/against-release.js CHECKOUT [ROUNDS]. The CPU time of `eval stock` on the paper's conditions, here and
// in a built checkout of an earlier version. The two take turns, so that both meet the same host.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { paperTraces } from './support/conditions.js';
import { timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';

const [checkout, rounds = 2] = process.argv.slice(2);
if (!checkout) throw new Error('Name a built checkout of the version to compare with.');
const roots = { earlier: resolve(checkout), here: resolve(import.meta.dirname, '..') };

function steadyTrace(mbps) {
  const path = join(benchFolder(), 'steady.txt');
  writeFileSync(path, `0 ${mbps}\n30 ${mbps}\n`);
  return path;
}

/** Without the reference traces, a domain is one steady link with as many queues as it has conditions. */
function flagsOf({ files, synthetic, scale = 1, bdpBytes }) {
  const queues = files
    ? [bdpBytes, bdpBytes / 2]
    : Array.from({ length: 2 * synthetic.count }, (_, index) => bdpBytes / (1 + (index % 2)) + index);
  const trace = files ?? steadyTrace(synthetic.meanMbps);
  return ['--traces', trace, `--scale=${scale}`, ...queues.map((bytes) => `--queue-bytes=${bytes}`)];
}

async function evaluate(root, flags) {
  const { stdout } = await execa('node', [join(root, 'dist/cli/main.js'), 'eval', 'stock', '--json', ...flags]);
  return stdout.split('\n').map((line) => JSON.parse(line));
}

// The first call builds the emulator.
for (const root of Object.values(roots)) await evaluate(root, ['--traces', steadyTrace(1)]);

const rows = {};
for (const domain of paperTraces) {
  const flags = flagsOf(domain);
  const row = (rows[domain.domain] = { earlier: 0, here: 0 });
  const records = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, root] of Object.entries(roots)) {
      const { result, cpuMs } = await timed(() => evaluate(root, flags));
      records[name] = result;
      row[name] += cpuMs / rounds;
    }
  }
  const isKept = (record, index) => Object.entries(record).every(([key, value]) => records.here[index][key] === value);
  row.identical = records.earlier.every(isKept);
}
const total = (name) => Object.values(rows).reduce((sum, row) => sum + row[name], 0);
rows.all = {
  earlier: total('earlier'),
  here: total('here'),
  identical: Object.values(rows).every((row) => row.identical),
};
for (const row of Object.values(rows)) row.ratio = Number((row.here / row.earlier).toFixed(3));
console.log('CPU time in ms, of all processes');
console.table(rows);
if (!rows.all.identical) process.exitCode = 1;
