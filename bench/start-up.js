// The CPU time of short commands, with all that they start. It fails if one is above its limit.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { ccforgeIn, environmentIn, jsonOf, root, writeCampaign } from '../test/support/cli.js';
import { cpuMs } from './support/cpu.js';
import { benchFolder } from './support/folder.js';

const runs = 11;
const folder = benchFolder();
const ccforge = ccforgeIn(folder);
writeFileSync(join(folder, 'slow.txt'), '0 1.3\n30 1.3\n');
await jsonOf(ccforge('run', writeCampaign(folder), '--json'));

const commands = [
  { name: 'Node alone', run: () => execa('node', ['-e', ''], { env: environmentIn(folder), extendEnv: false }) },
  { name: '--help', limitS: 0.3, run: () => ccforge('--help') },
  { name: 'status', limitS: 0.3, run: () => ccforge('status') },
  {
    name: 'eval',
    limitS: 0.8,
    run: () => ccforge('eval', join(root, 'examples/two-hours/winner.patch'), '--traces', 'slow.txt'),
  },
];
const rows = [];
for (const { name, limitS, run } of commands) {
  const timesMs = [];
  for (let turn = 0; turn < runs; turn++) {
    const before = cpuMs().children;
    const { exitCode, stderr } = await run();
    if (exitCode !== 0) throw new Error(`${name} failed: ${stderr}`);
    timesMs.push(cpuMs().children - before);
  }
  const medianS = timesMs.sort((a, b) => a - b)[runs >> 1] / 1000;
  rows.push({ command: name, 'median CPU seconds': medianS, limit: limitS ?? '' });
  if (medianS > limitS) process.exitCode = 1;
}
console.table(rows);
