// How long a command waits for ./measure, on 408 conditions with the default load. Each call has a new version.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ccforgeIn, until, writeCampaign } from '../test/support/cli.js';
import { paperTraces } from './support/conditions.js';
import { benchFolder } from './support/folder.js';

const calls = 6;
const folder = benchFolder();
const log = join(folder, 'times');
const command = `for call in $(seq ${calls}); do
  sed -i "s/kCwndGain = [^;]*;/kCwndGain = $((400 + call));/" bbr.c
  [ $call = ${calls} ] && options=--over-time
  start=$(date +%s%3N); ./measure $options > answer || exit 1
  echo "$(($(date +%s%3N) - start)) $(wc -c < answer) $(grep -o '^all [0-9]*' answer)" >> ${log}
done; touch ${log}.done`;
const file = writeCampaign(folder, {
  traces: paperTraces,
  load: {},
  proposers: [{ command, measurements: calls }],
  search: { samples: 1, rounds: 0 },
});
const running = ccforgeIn(folder)('run', file);
await until('the calls are made', () => existsSync(`${log}.done`), 900_000);
// The rest of the campaign would take minutes.
running.kill('SIGINT');
await running;
for (const [index, line] of readFileSync(log, 'utf8').trim().split('\n').entries()) {
  const [ms, bytes, , conditions] = line.split(' ');
  const what = { 0: ', with stock', [calls - 1]: ', with a run over time' }[index] ?? '';
  console.log(`call ${index + 1}${what}: ${(ms / 1000).toFixed(1)} s for ${conditions} conditions, ${bytes} bytes`);
}
