// The headline: CPU time a condition, for the tuned build and the plain one, with the sandbox on.
// With --all-patches it also compares the two builds' records for every reply in the paper's folder.
import { readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { readReply, CandidateBuilder } from '../dist/candidates/builder.js';
import { virtualBackend } from '../dist/evaluation/backends/virtual.js';
import { evaluate } from '../dist/evaluation/evaluate.js';
import { defaults } from '../dist/campaign/schema.js';
import { usableCores } from '../dist/emulator/toolchain/cores.js';
import { hasShared, linksOf, paperTraces, sharedPath } from './support/conditions.js';
import { timed } from './support/cpu.js';

const realTimeMs = 60_000;
const notify = console.error;
const builder = new CandidateBuilder(notify);
const builds = { tuned: virtualBackend('tuned'), plain: virtualBackend('plain') };
for (const backend of Object.values(builds)) await backend.prepare(notify);

async function compare(name, { binary }, links) {
  const records = {};
  const row = { controller: name, conditions: links.length };
  for (const [build, backend] of Object.entries(builds)) {
    const settings = { backend, controllers: [binary], links, load: defaults.load, seed: 1, jobs: usableCores() };
    const { result, cpuMs } = await timed(() => evaluate({ ...settings, onMeasured() {} }, { notify })[0]);
    records[build] = result;
    row[`${build} ms`] = Number((cpuMs / links.length).toFixed(1));
    row[`${build} x real time`] = Math.round((realTimeMs * links.length) / cpuMs);
  }
  row.packets = Math.round(records.tuned.reduce((sum, { packets }) => sum + packets, 0) / links.length);
  row.identical = isDeepStrictEqual(records.tuned, records.plain);
  if (!row.identical) process.exitCode = 1;
  return row;
}

const links = linksOf(paperTraces);
const paperPatch = (file) => builder.reply(readReply(sharedPath(`replies/paper/${file}`)));
console.log(`CPU time a condition, on ${hasShared ? 'the reference' : 'synthetic'} traces`);
const rows = [await compare('stock', await builder.control('stock'), links)];
if (hasShared) rows.push(await compare('iterative', await paperPatch('iterative.md'), links));
else rows.push(await compare('cubic', await builder.control('cubic'), links));
if (hasShared && process.argv.includes('--all-patches')) {
  const everyDomain = links.filter((_, index) => index % 9 === 0);
  for (const file of readdirSync(sharedPath('replies/paper')))
    rows.push(await compare(file, await paperPatch(file), everyDomain));
}
console.table(rows);
