// The report of a store as large as the paper's study: its size, and how long it takes to write and to open.
// The store is a small real campaign on 408 conditions, whose replies and candidates are copied under new ids.
import { createHash } from 'node:crypto';
import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { seededRandom } from '../dist/statistics/random.js';
import { openPage, startBrowser } from '../test/support/browser.js';
import { ccforgeIn, jsonOf, writeCampaign } from '../test/support/cli.js';
import { timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';

const [candidates, pilots, rounds, confirmedEachRound] = [43_000, 100, 5, 100];
const limits = { megabytes: 5, openMs: 2000 };
const folder = benchFolder();
const ccforge = ccforgeIn(folder);
const traces = Object.entries({ a: 85, b: 19, c: 50, d: 50 }).map(([domain, count], index) => {
  return { domain, synthetic: { count, meanMbps: 0.6 + 0.3 * index } };
});
const campaign = {
  traces,
  load: { downloads: 1, downloadS: 2, requestsS: 1 },
  proposers: [{ offline: true }, { offline: true }],
  search: { samples: 8, rounds: 0 },
  screening: { pilots: 6, conditions: 20, confirm: 1 },
};
await jsonOf(ccforge('run', writeCampaign(folder, campaign), '--json'));

const db = new Sqlite(join(folder, 'home/store.sqlite'));
const originals = db.prepare('select * from candidates where estimate is not null and failure is null').all();
const realPilots = JSON.parse(db.prepare('select pilots from campaigns').pluck().get());
const lowestConfirmed = db.prepare('select min(confirmed) from candidates').pluck().get();
const statements = {
  reply: db.prepare(`insert into replies select campaign, :round, :slot, proposer, parent, cut, status, sent_back, :id,
    reason, text from replies where campaign = 'small' and round = 0 and slot = :from`),
  candidate: db.prepare(`insert into candidates (campaign, id, round, slot, estimate, confirmed, standing, patch)
    values ('small', :id, :round, :slot, :estimate, :confirmed, :confirmed, :patch)`),
  measurements: db.prepare(`insert into measurements select :id, trial, link, status, reason, throughput_kbps * :factor,
    latency_ms, loss_rate, link_use, queue_delay_p95_ms, cubic_harm, packets, other_metrics
    from measurements where subject = :from`),
};
const random = seededRandom('report');
const allPilots = [...realPilots];
db.transaction(() => {
  for (let slot = campaign.search.samples, count = originals.length; count < candidates; slot++, count++) {
    const { slot: from, estimate, patch } = originals[count % originals.length];
    const [id, round] = [createHash('sha256').update(String(slot)).digest('hex').slice(0, 16), count % rounds];
    const confirmed = count < rounds * confirmedEachRound ? lowestConfirmed - 0.01 - random() / 10 : null;
    statements.reply.run({ round, slot, id, from });
    statements.candidate.run({ id, round, slot, estimate: estimate + (random() - 0.5) / 5, confirmed, patch });
    if (round > 0 || allPilots.length >= pilots) continue;
    statements.measurements.run({ id, factor: 0.95 + random() / 10, from: realPilots[slot % realPilots.length] });
    allPilots.push(id);
  }
  db.prepare('update campaigns set pilots = ?').run(JSON.stringify(allPilots));
  db.exec('update proposers set replies = (select count(*) from replies where proposer = proposers.proposer)');
})();
const stored = db.prepare('select count(*) from candidates').pluck().get();
db.close();

const written = await timed(() => jsonOf(ccforge('report', 'small', '--json')));
const [{ report }] = written.result;
if (process.argv[2]) copyFileSync(report, process.argv[2]);
const browser = await startBrowser();
const { page, complaints } = await openPage(browser, report);
// From the start of the navigation until a frame has been drawn after the load.
const openMs = await page.evaluate(
  'new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))))',
);
await browser.close();

const megabytes = statSync(report).size / 1e6;
console.log(`${stored} candidates and ${allPilots.length} pilots, copied from ${originals.length} real candidates`);
console.log(`Written in ${(written.cpuMs / 1000).toFixed(1)} s of CPU`);
console.log(
  `${megabytes.toFixed(2)} MB (limit: ${limits.megabytes}), open in ${Math.round(openMs)} ms (limit: ${limits.openMs})`,
);
complaints.forEach((complaint) => console.log(complaint));
if (megabytes >= limits.megabytes || openMs >= limits.openMs || complaints.length > 0) process.exitCode = 1;
