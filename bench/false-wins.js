// Usage: node bench/false-wins.js [CAMPAIGNS]. Whole campaigns over copies of stock, each with a random stream of its
// own: how often is a win confirmed where there is none, and how often is one real improvement among them found?
// They have scenarios, a tail, a limit, a required suite and counterexamples.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { stages } from '../dist/campaign/work.js';
import { toConditionBackend } from '../dist/evaluation/backends/by-condition.js';
import { backends } from '../dist/evaluation/backends/index.js';
import { deriveSeed } from '../dist/statistics/random.js';
import { getCandidate } from '../dist/store/candidates.js';
import { CampaignClient, createServices, openStore, openTemporal, parseCampaign } from '../dist/workers/index.js';
import { installRuntime } from '../dist/workers/runtime.js';
import { Workers } from '../dist/workers/worker.js';
import { constantReply, onSendReply } from '../test/support/replies.js';
import { benchFolder } from './support/folder.js';

const campaigns = Number(process.argv[2] ?? 20);
const search = { samples: 40, rounds: 1, parents: 1, variants: 10, passes: 0, strip: false };

// On shared seeds, copies of stock would get nearly stock's figures, and luck would have little to work with.
const unpaired = toConditionBackend({
  ...backends.virtual,
  run(controllers, runs, context) {
    const salt = createHash('sha256').update(controllers[0]).digest('hex');
    return backends.virtual.run(
      controllers,
      runs.map((run) => ({ ...run, seed: deriveSeed(run.seed, salt) })),
      context,
    );
  },
});
// Suites and challenges always run on shared seeds, so each copy also throws away its own count of random numbers.
const copy = (number) =>
  onSendReply(`uint8_t Discarded;
    if (Connection->Stats.Send.TotalPackets < ${3 + number}) CxPlatRandom(1, &Discarded);`);
// A window of 1.25 times the bandwidth-delay product in the place of 2, which overflows a queue less.
const improvement = constantReply('kCwndGain', 320);
const isImproved = (code) => code.includes('kCwndGain = 320;');
const proposerWith = (improvedNumber) => ({
  async propose({ parent: { code }, ordinal }) {
    const number = ordinal + (isImproved(code) || code.includes('Discarded') ? search.samples : 0);
    return { text: number === improvedNumber ? improvement : copy(number) };
  },
});
const proposers = { copies: proposerWith(null), improved: proposerWith(search.samples / 2) };

const home = benchFolder();
const path = { seconds: 5, rttMs: 40, down: { mbps: 2, queueBdp: 2 } };
const download = { workload: 'bulk' };
const suite = join(home, 'suite.json');
writeFileSync(
  suite,
  JSON.stringify([
    { name: 'alone', ...path, flows: [download] },
    { name: 'beside-cubic', ...path, flows: [download, { ...download, controller: 'cubic' }] },
  ]),
);
const settings = {
  traces: [{ domain: 'slow', synthetic: { count: 14, meanMbps: 1.3 } }],
  network: { queues: [0.5] },
  load: { requestsS: 10 },
  scenarios: [{ template: { name: 'deep', ...path, flows: [download] }, queues: [4, 8] }],
  utility: { terms: { throughputKbps: 1, queueDelayP95Ms: 1 }, tailWeight: 0.25 },
  require: { suite, limits: [{ metric: 'throughputKbps', min: 0.9, of: 'stock', over: 'mean' }] },
  challenge: { keep: 1, work: 1 },
  search,
  screening: { pilots: 6, conditions: 2, confirm: 5 },
  controls: { tuned: false, repaired: false },
  verify: { finalists: 3, holdOut: 0.7, backend: 'virtual', suite },
};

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

async function outcomeOf(custom, seed) {
  const name = `${custom}-${seed}`;
  await client.start(parseCampaign({ name, seed, proposers: [{ custom }], ...settings }, '.'));
  await workers.serve(name);
  const { verification, candidates, requirements } = await client.result(name);
  await workers.retire(name);
  if (candidates !== search.samples + search.variants) throw new Error(`${name} had ${candidates} candidates.`);
  const finalists = verification?.finalists ?? [];
  const patch = verification?.winner && (await getCandidate(store.db, name, verification.winner)).patch;
  // A variant of the improvement has it too.
  const winner = patch ? (isImproved(patch) ? 'the improvement' : 'a copy') : 'nothing';
  console.error(`${name}: confirmed ${winner}`);
  const isAccused = ({ suite, challenge }) => suite.regressions.length + challenge.finds.length > 0;
  return {
    'confirmed a copy': Number(winner === 'a copy'),
    'confirmed the improvement': Number(winner === 'the improvement'),
    judged: requirements.judged,
    'ruled out': requirements.ruledOut,
    counterexamples: requirements.counterexamples.length,
    finalists: finalists.length,
    'with a regression or a find': finalists.filter(isAccused).length,
  };
}

const totals = { copies: { campaigns }, improved: { campaigns } };
for (let seed = 1; seed <= campaigns; seed++) {
  await Promise.all(
    Object.entries(totals).map(async ([custom, total]) => {
      for (const [key, count] of Object.entries(await outcomeOf(custom, seed))) total[key] = (total[key] ?? 0) + count;
    }),
  );
}
console.table(totals);
await workers.stop();
await temporal.close();
await store.close();
