// How the cost grows: with a link's rate, with the traces and the candidates, and what a candidate costs to build.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CandidateBuilder } from '../dist/candidates/builder.js';
import { stockSource } from '../dist/emulator/toolchain/msquic.js';
import { virtualBackend } from '../dist/evaluation/backends/virtual.js';
import { offlineProposer } from '../dist/proposers/offline/proposer.js';
import { conditionsOn } from './support/conditions.js';
import { timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';
import { measure } from './support/measure.js';

const notify = console.error;
const folder = benchFolder();
const builder = new CandidateBuilder(notify);
await virtualBackend('tuned').prepare(notify);
const repeated = ({ conditions, schedules }, times) => ({
  conditions: Array(times).fill(conditions).flat(),
  schedules,
});

async function atRate(controller, mbps) {
  writeFileSync(join(folder, 'steady.txt'), `0 ${mbps}\n1 ${mbps}\n`);
  // Slow links are measured over again, so that the emulator's start is a small part.
  const steady = repeated(
    conditionsOn([{ domain: 'steady', files: join(folder, 'steady.txt') }]),
    Math.ceil(30 / mbps),
  );
  let peakKb = 0;
  const backend = virtualBackend('tuned', { onPeakMemory: (kb) => (peakKb = Math.max(peakKb, kb)) });
  const built = await builder.control(controller);
  const { result: outcomes, cpuMs } = await timed(() => measure(built, steady, { backend, jobs: 1 }));
  if (outcomes.some(({ status }) => status !== 'ok')) throw new Error(`A run at ${mbps} Mbps failed.`);
  const packets = outcomes.reduce((sum, outcome) => sum + outcome.packets, 0);
  return {
    controller,
    Mbps: mbps,
    packets: Math.round(packets / outcomes.length),
    ms: Math.round(cpuMs / outcomes.length),
    'us a packet': Number(((1000 * cpuMs) / packets).toFixed(2)),
    'peak MB': Math.round(peakKb / 1024),
  };
}

const rates = [];
for (const controller of ['stock', 'cubic'])
  for (const mbps of [1, 10, 100, 1000]) rates.push(await atRate(controller, mbps));
console.table(rates);

const parent = await stockSource('bbr', notify);
const replies = await Promise.all(Array.from({ length: 44 }, (_, seed) => offlineProposer().propose({ parent, seed })));
async function buildAll(some) {
  const built = [];
  for (const { text } of some) built.push(await builder.reply(text));
  return built.flatMap((checked) => checked.binary ?? []);
}
await buildAll(replies.slice(0, 4));
const building = await timed(() => buildAll(replies.slice(4)));
console.log(`From reply to runnable candidate: ${Math.round(building.cpuMs / 40)} ms of CPU`);

// The same traces and controller over again, so that ten times as many is exactly ten times the packets.
const slow = conditionsOn([{ domain: 'slow', synthetic: { count: 10, meanMbps: 3 } }]);
const stock = await builder.control('stock');
async function costOf(traceCopies, controllerCopies) {
  const { cpuMs } = await timed(async () => {
    for (let copy = 0; copy < controllerCopies; copy++) await measure(stock, repeated(slow, traceCopies), { jobs: 1 });
  });
  return cpuMs;
}
await costOf(1, 1);
// In turns, so that a host whose speed drifts treats all three alike.
const totalMs = { base: 0, traces: 0, candidates: 0 };
for (let turn = 0; turn < 3; turn++) {
  totalMs.traces += await costOf(10, 1);
  for (let repeat = 0; repeat < 10; repeat++) totalMs.base += (await costOf(1, 1)) / 10;
  totalMs.candidates += await costOf(1, 10);
}
for (const what of ['traces', 'candidates']) {
  console.log(`Ten times the ${what}: ${(totalMs[what] / totalMs.base).toFixed(1)} times the CPU`);
}
