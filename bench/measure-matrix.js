// Measures 726 different candidates on the paper's 408 conditions, at one download each, and writes bench/data/.
// It takes two CPU hours, and saves as it goes.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { applyReply } from '../dist/candidates/apply.js';
import { sourceHash } from '../dist/candidates/patch/hash.js';
import { offlineProposer } from '../dist/proposers/offline/proposer.js';
import { ran } from '../dist/campaign/outcome.js';
import { defaults } from '../dist/campaign/defaults.js';
import { usableCores } from '../dist/emulator/toolchain/cores.js';
import { stockSource } from '../dist/emulator/toolchain/msquic.js';
import { meanOf } from '../dist/statistics/mean.js';
import { objective } from '../dist/evaluation/objective.js';
import { rateVariance } from '../dist/traces/rate-variance.js';
import { conditionsOn, hasShared, paperTraces, sharedPath } from './support/conditions.js';
import { controllerOf, measure } from './support/measure.js';

if (!hasShared) {
  console.log('Skipped: the reference replies are not here.');
  process.exit();
}
const wanted = 726;
const notify = console.error;
const { conditions, schedules } = conditionsOn(paperTraces);
const load = { ...defaults.load, downloads: 1 };
const stock = await stockSource('bbr', notify);

/** Null for a source that does not build, or that fails on any condition. */
async function measured(source, seed = 1) {
  const controller = await controllerOf(source);
  const row = controller && (await measure(controller, { conditions, schedules }, { load, seed, jobs: 1 }));
  return row?.every(ran) ? row : null;
}

/** The model-written replies, then mutations of each in turn. */
async function* sources() {
  const parents = [];
  for (const name of readdirSync(sharedPath('replies/model-written')).sort()) {
    const applied = await applyReply(stock, readFileSync(sharedPath(`replies/model-written/${name}`), 'utf8'));
    if (applied.status !== 'ok') continue;
    parents.push(applied.source);
    yield applied;
  }
  for (let seed = 0; ; seed++) {
    const parent = parents[seed % parents.length];
    const applied = await applyReply(parent, (await offlineProposer().propose({ parent, seed })).text);
    if (applied.status === 'ok') yield applied;
  }
}

const stockRows = await Promise.all([1, 2, 3].map((seed) => measured(stock, seed)));
const baselines = stockRows[0].map(({ latencyMs }, column) => ({
  latencyMs,
  throughputKbps: meanOf(stockRows.map((row) => row[column].throughputKbps)),
}));
const names = conditions.map(({ domain, trace, queueBytes }) => `${domain}/${trace}@${queueBytes}`);
const rows = [];

function save() {
  const folder = new URL('data/', import.meta.url);
  const csv = (lines) => lines.map((cells) => `${cells.join()}\n`).join('');
  const kept = rows.toSorted((a, b) => a.place - b.place).slice(0, wanted);
  mkdirSync(folder, { recursive: true });
  const matrix = csv([['name', ...names], ...kept.map(({ id, utilities }) => [id, ...utilities])]);
  writeFileSync(new URL('matrix.csv.gz', folder), gzipSync(matrix, { level: 9 }));
  const costs = conditions.map(({ scheduleHash }, column) => [
    names[column],
    Math.round(meanOf(kept.map(({ packets }) => packets[column]))),
    rateVariance(schedules.get(scheduleHash), load.downloadS).toPrecision(4),
  ]);
  writeFileSync(new URL('conditions.csv', folder), csv([['condition', 'packets', 'rateVariance'], ...costs]));
  notify(`${kept.length} of ${wanted}`);
}

const queue = sources();
const seen = new Set([sourceHash(stock)]);
async function work() {
  while (rows.length < wanted) {
    const { source, sourceHash: hash } = (await queue.next()).value;
    if (seen.has(hash)) continue;
    const place = seen.add(hash).size;
    const row = await measured(source);
    if (!row) continue;
    const utilities = row.map((cell, column) => objective(cell, baselines[column], defaults.utility) ?? 0);
    const packets = row.map((cell) => cell.packets);
    rows.push({ place, id: hash.slice(0, 16), packets, utilities: utilities.map((value) => Number(value.toFixed(3))) });
    if (rows.length % 20 === 0) save();
  }
}
await Promise.all(Array.from({ length: usableCores() }, work));
save();
