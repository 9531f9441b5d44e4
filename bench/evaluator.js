// The headline: CPU time a condition, for the tuned build and the plain one, with the sandbox on.
// With --all-patches it also compares the two builds' records for every reply in the paper's folder.
import { readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { readReply, CandidateBuilder } from '../dist/candidates/builder.js';
import { virtualBackend } from '../dist/evaluation/backends/virtual.js';
import { conditionsOn, hasShared, paperTraces, sharedPath } from './support/conditions.js';
import { timed } from './support/cpu.js';
import { measure } from './support/measure.js';

const realTimeMs = 60_000;
const notify = console.error;
const builder = new CandidateBuilder(notify);
const builds = { tuned: virtualBackend('tuned'), plain: virtualBackend('plain') };
for (const backend of Object.values(builds)) await backend.prepare(notify);
const { conditions: all, schedules } = conditionsOn(paperTraces);

async function compare(name, controller, conditions) {
  const records = {};
  const row = { controller: name, conditions: conditions.length };
  for (const [build, backend] of Object.entries(builds)) {
    const { result, cpuMs } = await timed(() => measure(controller, { conditions, schedules }, { backend }));
    records[build] = result;
    row[`${build} ms`] = Number((cpuMs / conditions.length).toFixed(1));
    row[`${build} x real time`] = Math.round((realTimeMs * conditions.length) / cpuMs);
  }
  row.packets = Math.round(records.tuned.reduce((sum, { packets }) => sum + packets, 0) / conditions.length);
  row.identical = isDeepStrictEqual(records.tuned, records.plain);
  if (!row.identical) process.exitCode = 1;
  return row;
}

const paperPatch = (file) => builder.reply(readReply(sharedPath(`replies/paper/${file}`)));
console.log(`CPU time a condition, on ${hasShared ? 'the reference' : 'synthetic'} traces`);
const rows = [await compare('stock', await builder.control('stock'), all)];
if (hasShared) rows.push(await compare('iterative', await paperPatch('iterative.md'), all));
else rows.push(await compare('cubic', await builder.control('cubic'), all));
if (hasShared && process.argv.includes('--all-patches')) {
  const everyDomain = all.filter((_, index) => index % 9 === 0);
  for (const file of readdirSync(sharedPath('replies/paper')))
    rows.push(await compare(file, await paperPatch(file), everyDomain));
}
console.table(rows);
