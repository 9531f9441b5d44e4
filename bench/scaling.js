// How the cost grows: with a link's rate, with the traces and the candidates, and what a candidate costs to build.
import { execa } from 'execa';
import { CandidateBuilder } from '../dist/candidates/builder.js';
import { jobLine, scheduleFolder, writeControllers } from '../dist/evaluation/backends/job.js';
import { backends } from '../dist/evaluation/backends/index.js';
import { evaluate } from '../dist/evaluation/evaluate.js';
import { runsOf } from '../dist/evaluation/measurement.js';
import { offlineProposer } from '../dist/proposers/offline/proposer.js';
import { defaults } from '../dist/campaign/schema.js';
import { stockSource } from '../dist/emulator/toolchain/msquic.js';
import { program } from '../dist/emulator/toolchain/programs.js';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { linksOf } from './support/conditions.js';
import { timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';

const notify = console.error;
const folder = benchFolder();
const { path, identity } = await program('tuned', notify);
const builder = new CandidateBuilder(notify);

async function atRate(controller, mbps) {
  writeFileSync(join(folder, 'steady.txt'), `0 ${mbps}\n1 ${mbps}\n`);
  const links = linksOf([{ domain: 'steady', files: join(folder, 'steady.txt') }]);
  const repeats = Math.ceil(30 / mbps);
  const runs = Array.from({ length: repeats }, (_, seed) =>
    links.flatMap((link) => runsOf(link, defaults.load, seed)),
  ).flat();
  const args = [identity, ...(await writeControllers(folder, [(await builder.control(controller)).binary]))];
  const options = {
    cwd: await scheduleFolder(runs),
    input: runs.map((run) => `${jobLine(run, 30)}\n`).join(''),
    lines: true,
  };
  const { result, cpuMs } = await timed(() => execa(path, args, options));
  const answers = result.stdout.map((line) => JSON.parse(line));
  if (answers.some(({ exitCode, signal }) => exitCode || signal)) throw new Error(`A run at ${mbps} Mbps failed.`);
  const packets = answers.reduce((sum, answer) => sum + answer.packets, 0);
  return {
    controller,
    Mbps: mbps,
    packets: Math.round(packets / repeats / links.length),
    ms: Math.round(cpuMs / repeats / links.length),
    'us a packet': Number(((1000 * cpuMs) / packets).toFixed(2)),
    'peak MB': Math.round(Math.max(...answers.map(({ peakMemoryKb }) => peakMemoryKb)) / 1024),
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
const links = linksOf([{ domain: 'slow', synthetic: { count: 10, meanMbps: 3 } }]);
const { binary } = await builder.control('stock');
async function costOf(linkCopies, controllerCopies) {
  const work = { controllers: Array(controllerCopies).fill(binary), links: Array(linkCopies).fill(links).flat() };
  const settings = { backend: backends.virtual, load: defaults.load, seed: 1, jobs: 1, onMeasured() {} };
  return (await timed(() => Promise.all(evaluate({ ...work, ...settings }, { notify })))).cpuMs;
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
