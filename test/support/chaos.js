import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { deriveSeed, seededRandom, shuffled } from '../../dist/statistics/random.js';
import { ccforgeIn, descendantsOf, jsonOf, stillAlive, until, writeCampaign } from './cli.js';
import { startModelServer } from './model-server.js';
import { cappedReply, seededReply } from './replies.js';

const victims = ['command', 'worker', 'emulator', 'server'];

const download = { workload: 'bulk' };
const path = { seconds: 3, rttMs: 40, down: { mbps: 2, queueBdp: 4 } };
const files = {
  'suite.json': [
    { name: 'long', ...path, rttMs: 100, flows: [download] },
    { name: 'beside-cubic', ...path, flows: [download, { ...download, controller: 'cubic' }] },
  ],
  'space.json': { mbps: 4, seconds: 3, rttMs: [150, 152], queueBdp: 2, only: [] },
};

/** A campaign's keys for scenarios, a tail, a limit, a required suite and counterexamples. */
export const withRequirements = {
  scenarios: [{ template: { name: 'calls', ...path, flows: [download, { workload: 'requests' }] }, queues: [2, 8] }],
  utility: { tailWeight: 0.3 },
  require: { suite: 'suite.json', limits: [{ metric: 'throughputKbps', min: 0.9, of: 'stock', domains: 'calls' }] },
  challenge: { keep: 1, work: 2, space: 'space.json' },
};

/** A cap on the window scores on short paths. Only a challenge finds fault with the first of these, and none with the last. */
const capped = ['Bbr->MinRtt < 70000 || Bbr->MinRtt > 140000', 'TRUE', 'Bbr->MinRtt < 70000'];

function replyTo(request) {
  const seed = Number(request.headers['x-request-seed']);
  if (seed % 3 === 0) return seededReply(request);
  return cappedReply(16 + ((seed >>> 4) % 10), capped[(seed >>> 12) % 3]);
}

function query(folder, statement) {
  try {
    const db = new Sqlite(join(folder, 'home/store.sqlite'), { readonly: true });
    const rows = db.prepare(statement).all();
    db.close();
    return rows;
  } catch {
    // There is no store yet.
    return [];
  }
}

const storedSeeds = (folder) =>
  new Set(
    query(folder, 'select round, slot from replies').map(({ round, slot }) => deriveSeed(1, 'reply', round, slot)),
  );
const progressOf = (folder) =>
  query(folder, 'select (select count(*) from replies) + count(*) as steps from tasks where done')[0]?.steps ?? 0;

function outcomeOf(folder, { state, generated, compiled, evaluations, ranking, controls, requirements, verification }) {
  return {
    state,
    generated,
    compiled,
    evaluations,
    ranking,
    controls,
    requirements,
    verification,
    candidates: query(folder, 'select * from candidates order by id'),
    // Every breach and every find, also those that were not kept.
    results: query(
      folder,
      `select phase, subject, series, part, replicate, result from tasks where result is not null order by 1, 2, 3, 4, 5`,
    ),
  };
}

/** Runs one campaign twice, the second time with a second worker and with SIGKILLs spread over its course. */
export async function runChaos({ folder, kills, seed, campaign, log = () => {} }) {
  const [calm, stormy] = ['calm', 'stormy'].map((name) => join(folder, name));
  const seedOf = ({ headers }) => Number(headers['x-request-seed']);
  const server = await startModelServer((request) => sleep(100 + (seedOf(request) % 300), replyTo(request)));
  const fileIn = (place) =>
    writeCampaign(place, { ...campaign, proposers: [{ model: 'stand-in', baseUrl: server.baseUrl, concurrency: 3 }] });
  const processes = {};
  try {
    for (const place of [calm, stormy]) {
      mkdirSync(place);
      for (const [name, content] of Object.entries(files)) writeFileSync(join(place, name), JSON.stringify(content));
    }
    const undisturbed = outcomeOf(calm, (await jsonOf(ccforgeIn(calm)('run', fileIn(calm), '--json')))[0]);
    const steps = progressOf(calm);
    server.requests.length = 0;

    const ccforge = ccforgeIn(stormy);
    const start = { command: () => ccforge('run', fileIn(stormy), '--json'), worker: () => ccforge('worker') };
    Object.assign(processes, { command: start.command(), worker: start.worker() });
    const family = () => Object.values(processes).flatMap(({ pid }) => descendantsOf(pid));
    const ended = () => processes.command.exitCode !== null;
    const [random, seen, inFlightAtAKill, killed] = [seededRandom(seed), [], [], []];
    for (let order = []; killed.length < kills && !ended();) {
      await until(
        'the campaign moves on',
        () => ended() || progressOf(stormy) >= (0.7 * steps * (killed.length + 1)) / kills,
        300_000,
      );
      await sleep(random() * 700);
      if (order.length === 0) order = shuffled(victims, random);
      const victim = order.pop();
      const names = { emulator: ['virtual', 'cc1'], server: ['temporal'] }[victim];
      const target = names
        ? await until(
            `there is an ${victim}`,
            () => ended() || family().find(({ command }) => names.includes(command)),
            300_000,
          )
        : processes[victim];
      if (ended()) break;
      seen.push(...family());
      try {
        process.kill(target.pid, 'SIGKILL');
      } catch {
        // It ended by itself just now.
        order.push(victim);
        continue;
      }
      if (!names) await target;
      await sleep(50);
      const stored = storedSeeds(stormy);
      inFlightAtAKill.push(...new Set(server.requests.map(seedOf).filter((asked) => !stored.has(asked))));
      if (!names) processes[victim] = start[victim]();
      log(`kill ${killed.push(victim)}: ${victim}, at step ${progressOf(stormy)} of ${steps}`);
    }
    const disturbed = outcomeOf(stormy, (await jsonOf(processes.command))[0]);
    seen.push(...family());
    processes.worker.kill('SIGTERM');
    await processes.worker;
    await sleep(500);

    const repeats = server.requests.map(seedOf).filter((asked, index, all) => all.indexOf(asked) < index);
    const times = (seeds, asked) => seeds.filter((other) => other === asked).length;
    const unexplained = repeats.filter((asked) => times(repeats, asked) > times(inFlightAtAKill, asked));
    return {
      undisturbed,
      disturbed,
      killed,
      repeats: repeats.length,
      unexplainedRepeats: unexplained.length,
      leftBehind: stillAlive(seen),
    };
  } finally {
    for (const command of Object.values(processes)) command.kill('SIGKILL');
    await server.close();
  }
}
