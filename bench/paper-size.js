// A campaign of the paper's size, 3,000 + 4 x 10,000 replies over HTTP, most of them failures or repeats, on a few
// short conditions. It measures what grows with the count: histories, payloads, the worker's memory, the store.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { openTemporal } from '../dist/workers/index.js';
import { ccforgeIn, jsonOf, writeCampaign } from '../test/support/cli.js';
import { historiesOf } from '../test/support/histories.js';
import { startModelServer } from '../test/support/model-server.js';
import { constantReply } from '../test/support/replies.js';
import { timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';

const samples = 3000;
const prose = 'An idea, at about the length that a model gives it. '.repeat(60);
let asked = 0;
const server = await startModelServer(({ headers }) => {
  server.requests.length = 0;
  const seed = Number(headers['x-request-seed']);
  const draw = seed % 200;
  if (draw < (asked++ < samples ? 10 : 1))
    return `${prose}\n\n${constantReply('kProbeRttTimeInUs', 100_000 + (seed >>> 16))}`;
  return draw < 30 ? `${prose}\n\n${constantReply('kDefaultRecoveryCwndInMss', 2000)}` : prose;
});

const folder = benchFolder();
const ccforge = ccforgeIn(folder);
const temporal = await openTemporal({ home: join(folder, 'home'), notify: console.error });
const file = writeCampaign(folder, {
  proposers: [
    { model: 'stand-in', baseUrl: server.baseUrl, concurrency: 16, usdPerMillionTokens: { input: 1, output: 1 } },
  ],
  search: { samples, rounds: 4, parents: 100, variants: 100 },
  screening: { pilots: 20, conditions: 2, confirm: 100 },
  budget: { usd: 10_000 },
});
const running = ccforge('run', file, '--json');
const peakMbByRound = [];
const sampler = setInterval(() => {
  const round = Math.min(4, Math.max(0, Math.ceil((asked - samples) / 10_000)));
  const residentKb = /VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${running.pid}/status`, 'utf8'))?.[1] ?? 0;
  if (peakMbByRound.length === round) console.error(`round ${round}`);
  peakMbByRound[round] = Math.max(peakMbByRound[round] ?? 0, Math.round(residentKb / 1024));
}, 1000);
running.on('exit', () => clearInterval(sampler));
const { result, wallMs } = await timed(() => jsonOf(running));

const largestPayload = (value) =>
  value instanceof Uint8Array
    ? value.length
    : Math.max(0, ...(value instanceof Object ? Object.values(value).map(largestPayload) : []));
const largest = { workflows: 0, events: 0, payloadBytes: 0 };
for await (const { history } of historiesOf(temporal.client)) {
  largest.workflows++;
  largest.events = Math.max(largest.events, history.events.length);
  largest.payloadBytes = Math.max(largest.payloadBytes, largestPayload(history));
}
await Promise.all([temporal.close(), server.close()]);
const { state, generated, compiled, candidates, evaluations } = result[0];
const megabytes = (name) => Math.round(statSync(join(folder, 'home', name)).size / 1e6);
console.log({
  ...{ state, requests: asked, generated, compiled, candidates, evaluations, minutes: Math.round(wallMs / 6000) / 10 },
  largest,
  peakMbByRound,
  statusMs: Math.round((await timed(() => jsonOf(ccforge('status', '--json')))).wallMs),
  storeMb: megabytes('store.sqlite'),
});
