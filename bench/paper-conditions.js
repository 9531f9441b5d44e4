// A small campaign on the paper's 408 conditions, with the reference set's model-written replies served over HTTP.
import { readdirSync, readFileSync } from 'node:fs';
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
  search: { samples: replies.length, rounds: 2, parents: 3, variants: 8 },
  screening: { pilots: 20, conditions: 20, confirm: 3 },
});
const ccforge = ccforgeIn(folder);
const [estimate] = await jsonOf(ccforge('run', file, '--dry-run', '--json'));
const { wallMs, cpuMs } = await timed(() => jsonOf(ccforge('run', file, '--json')));
await server.close();
console.log((await ccforge('status')).stdout);
console.log(
  `${(wallMs / 60_000).toFixed(1)} min, ${(cpuMs / 3.6e6).toFixed(2)} CPU hours; the dry run said ${estimate.cpuHours.toFixed(2)}`,
);
