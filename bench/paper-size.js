// A campaign of the paper's size, 3,000 + 4 x 10,000 replies over HTTP, most of them failures or repeats, on a few
// short conditions. It measures what grows with the count, and fails if any of that passes its limit.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { likenessOf } from '../dist/search/likeness.js';
import { getCampaign } from '../dist/store/campaigns.js';
import { openStore } from '../dist/store/open.js';
import { openTemporal } from '../dist/workers/index.js';
import { ccforgeIn, jsonOf, writeCampaign } from '../test/support/cli.js';
import { historiesOf } from '../test/support/histories.js';
import { startModelServer } from '../test/support/model-server.js';
import { constantReply } from '../test/support/replies.js';
import { cpuMs, timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';

const search = { strategy: 'paper', samples: 3000, rounds: 4, parents: 100, variants: 100 };
const repliesEachRound = search.parents * search.variants;
const prose = 'An idea, at about the length that a model gives it. '.repeat(60);
let asked = 0;
const roundNow = () => Math.max(0, Math.ceil((asked - search.samples) / repliesEachRound));

const proposer = await startModelServer(({ headers }) => {
  proposer.requests.length = 0;
  asked++;
  const seed = Number(headers['x-request-seed']);
  const draw = seed % 200;
  // The first sampling needs enough new candidates to give 100 parents.
  if (draw < (roundNow() === 0 ? 10 : 1))
    return `${prose}\n\n${constantReply('kProbeRttTimeInUs', 100_000 + (seed >>> 16))}`;
  return draw < 30 ? `${prose}\n\n${constantReply('kDefaultRecoveryCwndInMss', 2000)}` : prose;
});
const judge = await startModelServer(() => 'Rating: 5');

const folder = benchFolder();
const home = join(folder, 'home');
const ccforge = ccforgeIn(folder);
const temporal = await openTemporal({ home, notify: console.error });
const model = { model: 'stand-in', concurrency: 16, usdPerMillionTokens: { input: 1, output: 1 } };
const file = writeCampaign(folder, {
  proposers: [{ ...model, baseUrl: proposer.baseUrl }],
  judge: { ...model, baseUrl: judge.baseUrl },
  search,
  screening: { pilots: 20, conditions: 2, confirm: 100 },
  controls: { tuned: { kCwndGain: [1.5, 2, 2.5] } },
  verify: { finalists: 1, backend: 'virtual', holdOut: 0 },
  budget: { usd: 10_000 },
});

/** The worker's peak memory and its own CPU time at the end of each round, sampled while it lives. */
function watch(worker) {
  const rounds = [];
  const sampler = setInterval(() => {
    const residentKb = /VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${worker.pid}/status`, 'utf8'))?.[1] ?? 0;
    const round = roundNow();
    if (!rounds[round]) console.error(`round ${round}, after ${JSON.stringify(rounds.at(-1) ?? null)}`);
    const peakMb = Math.max(rounds[round]?.peakMb ?? 0, Math.round((residentKb * 1024) / 1e6));
    rounds[round] = { peakMb, cpuS: Math.round(cpuMs(worker.pid).own / 1000) };
  }, 250);
  worker.on('exit', () => clearInterval(sampler));
  return rounds;
}

const largestPayload = (value) =>
  value instanceof Uint8Array
    ? value.length
    : Math.max(0, ...(value instanceof Object ? Object.values(value).map(largestPayload) : []));

async function readHistories() {
  const seen = { workflows: 0, batches: 0, mostEvents: 0, largestPayloadBytes: 0 };
  for await (const { type, history } of historiesOf(temporal.client)) {
    seen.workflows++;
    if (type === 'ccforgeBatch') seen.batches++;
    seen.mostEvents = Math.max(seen.mostEvents, history.events.length);
    seen.largestPayloadBytes = Math.max(seen.largestPayloadBytes, largestPayload(history));
  }
  return seen;
}

async function likenessCpuMs() {
  const store = await openStore(join(home, 'store.sqlite'));
  const { cpuMs } = await timed(async () => likenessOf(store.db, await getCampaign(store.db, 'small')));
  await store.close();
  return cpuMs;
}

const running = ccforge('run', file, '--json');
const rounds = watch(running);
const run = await timed(() => jsonOf(running));
const histories = await readHistories();
await Promise.all([temporal.close(), proposer.close(), judge.close()]);
const status = await timed(() => jsonOf(ccforge('status', '--json')));
const [{ state, generated, compiled, candidates, evaluations, judge: judged }] = status.result;
const peaksMb = rounds.map(({ peakMb }) => peakMb);
console.log({
  ...{ state, requests: asked, generated, compiled, candidates, evaluations, ratings: judged?.rated },
  minutes: Math.round(run.wallMs / 6000) / 10,
  cpuMinutes: Math.round(run.cpuMs / 6000) / 10,
  workerCpuMsEachReply: Math.round((rounds.at(-1).cpuS * 10_000) / generated) / 10,
  histories,
  peaksMb,
  status: { wallMs: Math.round(status.wallMs), cpuMs: status.cpuMs },
  likenessCpuMs: await likenessCpuMs(),
  storeMb: Math.round(statSync(join(home, 'store.sqlite')).size / 1e6),
});

const replies = search.samples + search.rounds * repliesEachRound;
const limits = {
  'it finishes, with each reply bought once': state === 'finished' && generated === replies && asked === replies,
  'the histories of all batches were read': histories.batches >= replies / 50 && histories.largestPayloadBytes > 0,
  'no history is above 10,000 events': histories.mostEvents <= 10_000,
  'no payload is above 256 KB': histories.largestPayloadBytes <= 256_000,
  'the worker stays under 1 GB': Math.max(...peaksMb) < 1000,
  // Round 1 is the first of full size.
  "no later round takes a tenth more memory than round 1's": Math.max(...peaksMb.slice(2)) <= 1.1 * peaksMb[1],
  'status answers in under 2 s': status.wallMs < 2000,
};
for (const [limit, holds] of Object.entries(limits)) console.log(`${holds ? 'ok' : 'FAILED'}: ${limit}`);
if (Object.values(limits).includes(false)) process.exitCode = 1;
