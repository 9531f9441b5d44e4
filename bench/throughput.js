// How well a campaign keeps two cores on its work, and what a second core is worth. Nothing else may run meanwhile.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { descendantsOf, environmentIn, jsonOf, root, writeCampaign } from '../test/support/cli.js';
import { paperTraces } from './support/conditions.js';
import { cpuMs, timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';

/** Up to nine traces of each of the paper's domains. */
const firstTraces = (count) =>
  paperTraces.map(({ files, synthetic, ...set }) =>
    files ? { ...set, files: `${files}/*-0[1-${count}].txt` } : { ...set, synthetic: { ...synthetic, count } },
  );

function idleMs(cores) {
  const lines = readFileSync('/proc/stat', 'utf8').split('\n');
  const idleTicks = cores.map((core) => lines[core + 1].split(' ').slice(4, 6).map(Number)).flat();
  return 10 * idleTicks.reduce((sum, ticks) => sum + ticks);
}

async function runCampaign(cores, samples, tracesEach) {
  const folder = benchFolder();
  const search = {
    search: { samples, rounds: 0 },
    screening: { pilots: 8, conditions: 20, confirm: 4 },
    load: {},
  };
  const command = [
    'node',
    join(root, 'dist/cli/main.js'),
    'run',
    writeCampaign(folder, { traces: firstTraces(tracesEach), ...search }),
    '--json',
  ];
  const overheadMs = new Map();
  const idleBeforeMs = idleMs(cores);
  const { result, wallMs } = await timed(async () => {
    const running = execa('taskset', ['-c', cores.join(), ...command], {
      cwd: folder,
      env: environmentIn(folder),
      extendEnv: false,
    });
    const sampler = setInterval(() => {
      const servers = descendantsOf(running.pid).filter((child) => child.command === 'temporal');
      try {
        for (const { pid } of [running, ...servers]) overheadMs.set(pid, cpuMs(pid).own);
      } catch {
        // The campaign is ending.
      }
    }, 500);
    return (await jsonOf(running).finally(() => clearInterval(sampler)))[0];
  });
  const busyMs = wallMs * cores.length - (idleMs(cores) - idleBeforeMs);
  const [nodeMs, ...serversMs] = overheadMs.values();
  const percent = (part, whole) => Number(((100 * part) / whole).toFixed(1));
  return {
    cores: cores.length,
    conditions: 8 * tracesEach,
    candidates: result.candidates,
    evaluations: result.evaluations,
    seconds: Math.round(wallMs / 1000),
    'evaluations/s': Number(((1000 * result.evaluations) / wallMs).toFixed(2)),
    'busy %': percent(busyMs, wallMs * cores.length),
    'Node and store %': percent(nodeMs, busyMs),
    'Temporal %': percent(
      serversMs.reduce((sum, ms) => sum + ms),
      busyMs,
    ),
  };
}

// On 24 conditions the race has less to measure than it may spend, which is the hardest case for the overhead.
const rows = [await runCampaign([0, 1], 510, 9), await runCampaign([0, 1], 510, 3), await runCampaign([0], 510, 3)];
console.table(rows);
console.log(`Two cores give ${(rows[1]['evaluations/s'] / rows[2]['evaluations/s']).toFixed(2)} times the rate of one`);
