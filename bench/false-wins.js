// Usage: node bench/false-wins.js [CAMPAIGNS]. Whole campaigns over 100 copies of stock, each with a random stream of
// its own: how often is a win confirmed where there is none, and how often is one real improvement among them found?
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { pino } from 'pino';
import { readReply } from '../dist/candidates/builder.js';
import { stages } from '../dist/campaign/work.js';
import { deriveSeed } from '../dist/statistics/random.js';
import {
  backends,
  CampaignClient,
  createServices,
  openStore,
  openTemporal,
  parseCampaign,
} from '../dist/workers/index.js';
import { installRuntime } from '../dist/workers/runtime.js';
import { Workers } from '../dist/workers/worker.js';
import { constantReply } from '../test/support/replies.js';
import { hasShared, sharedPath } from './support/conditions.js';
import { benchFolder } from './support/folder.js';

const campaigns = Number(process.argv[2] ?? 20);
const copies = 100;

// On shared seeds, copies of stock would all get stock's figures exactly, and luck would have nothing to work with.
const unpaired = {
  ...backends.virtual,
  run(controllers, runs, context) {
    const salt = createHash('sha256').update(controllers[0]).digest('hex');
    return backends.virtual.run(
      controllers,
      runs.map((run) => ({ ...run, seed: deriveSeed(run.seed, salt) })),
      context,
    );
  },
};
const copy = (ordinal) => constantReply('kUnusedCopyNumber', ordinal);
const proposers = { copies: { propose: async ({ ordinal }) => ({ text: copy(ordinal) }) } };
if (hasShared) {
  const text = readReply(sharedPath('replies/paper/iterative.md'));
  proposers['one patch'] = {
    propose: async ({ ordinal }) => ({ text: ordinal === copies / 2 ? text : copy(ordinal) }),
  };
}

const home = benchFolder();
const log = pino({ level: 'error' });
installRuntime(log);
const store = await openStore(join(home, 'store.sqlite'));
const temporal = await openTemporal({ home, notify: console.error });
const workers = await Workers.connect(
  temporal,
  store,
  createServices({ store, log, proposers, backends: { virtual: unpaired } }),
  stages,
);
const client = new CampaignClient({ client: temporal.client, store });

async function winnerSlot(custom, seed) {
  const name = `${custom.replace(' ', '-')}-${seed}`;
  const settings = {
    traces: [{ domain: 'slow', synthetic: { count: 14, meanMbps: 1.3 } }],
    network: { queues: [0.5] },
    load: { requestsS: 10 },
    search: { samples: copies, rounds: 0, passes: 0, strip: false },
    screening: { pilots: 6, conditions: 2, confirm: 10 },
    verify: { finalists: 3, holdOut: 0.7, backend: 'virtual' },
  };
  await client.start(parseCampaign({ name, seed, proposers: [{ custom }], ...settings }, '.'));
  await workers.serve(name);
  const { verification, candidates } = await client.result(name);
  await workers.retire(name);
  if (candidates !== copies) throw new Error(`${name} had ${candidates} candidates.`);
  const winner = await store.db
    .selectFrom('candidates')
    .select('slot')
    .where('campaign', '=', name)
    .where('id', '=', verification.winner)
    .executeTakeFirst();
  console.error(`${name}: ${winner ? `confirmed reply ${winner.slot}` : 'nothing beat stock'}`);
  return winner?.slot;
}

const wins = { copies: [], 'one patch': [] };
for (let seed = 1; seed <= campaigns; seed++) {
  await Promise.all(Object.keys(proposers).map(async (custom) => wins[custom].push(await winnerSlot(custom, seed))));
}
console.log(
  `Copies of stock alone: ${wins.copies.filter((slot) => slot !== undefined).length} of ${campaigns} campaigns confirmed a win`,
);
const found = `${wins['one patch'].filter((slot) => slot === copies / 2).length} of ${campaigns} confirmed that patch`;
console.log(`With the paper's iterative patch among them: ${hasShared ? found : 'skipped, as the patch is not here'}`);
await workers.stop();
await temporal.close();
await store.close();
