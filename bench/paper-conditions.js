// Usage: node bench/paper-conditions.js [REPORT.html]. A small campaign on the paper's 408 conditions, with its tuned
// baseline, and with the reference set's model-written replies served over HTTP.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { ccforgeIn, jsonOf, writeCampaign } from '../test/support/cli.js';
import { startModelServer } from '../test/support/model-server.js';
import { hasShared, paperTraces, sharedPath } from './support/conditions.js';
import { timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';

if (!hasShared) {
  console.log('Skipped: the reference replies are not here.');
  process.exit();
}
const replies = readdirSync(sharedPath('replies/model-written')).map((name) =>
  readFileSync(sharedPath(`replies/model-written/${name}`), 'utf8'),
);
// Each reply once for stock; after that, laid over the parents at random.
const server = await startModelServer(
  ({ index, headers }) => replies[index] ?? replies[headers['x-request-seed'] % replies.length],
);
const folder = benchFolder();
const file = writeCampaign(folder, {
  traces: paperTraces,
  load: {},
  proposers: [{ model: 'stand-in', baseUrl: server.baseUrl, concurrency: 1 }],
  search: { strategy: 'paper', samples: replies.length, rounds: 1, parents: 3, variants: 10 },
  screening: { pilots: 8, conditions: 15, confirm: 3 },
  controls: { tuned: true },
});
const ccforge = ccforgeIn(folder);
const [estimate] = await jsonOf(ccforge('run', file, '--dry-run', '--json'));
const { result, wallMs, cpuMs } = await timed(() => jsonOf(ccforge('run', file, '--json')));
await server.close();
if (process.argv[2]) copyFileSync(result[0].report, process.argv[2]);
console.log((await ccforge('status')).stdout);
console.log(
  `${(wallMs / 60_000).toFixed(1)} min, ${(cpuMs / 3.6e6).toFixed(2)} CPU hours; the dry run said ${estimate.cpuHours.toFixed(2)}`,
);
