import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { isSuiteName, suiteNames } from '../campaign/defaults.ts';
import { UserError } from '../campaign/user-error.ts';
import type { Warn } from '../traces/trace-file.ts';
import { bdpBytesOf, maxQueueBytes, packetBytes } from './conditions.ts';
import { parseScenarios, readScenarios } from './file/read.ts';
import type { WrittenScenario } from './file/schema.ts';
import type { NamedScenario, ScenarioSet } from './scenario.ts';

export type SuiteName = (typeof suiteNames)[number];

/** In a checkout and in the installed package alike. */
const folder = join(dirname(createRequire(import.meta.url).resolve('ccforge/package.json')), 'scenarios/suites');

/** The matrix of MsQuic's wan-perf.yml. Reordering delays one packet in a thousand by so many milliseconds. */
const wanMatrix = {
  mbps: [10, 50, 100, 1000],
  rttMs: [5, 50, 200],
  queueBdp: [0.2, 1, 5],
  randomLoss: [0, 0.0001, 0.001],
  reorderMs: [0, 5, 10],
};
type Cell = Record<keyof typeof wanMatrix, number>;

function wanScenario({ mbps, rttMs, queueBdp, randomLoss, reorderMs }: Cell): WrittenScenario {
  const extras = [randomLoss && `-loss${randomLoss * 100}`, reorderMs && `-reorder${reorderMs}ms`].filter(Boolean);
  // MsQuic's script adds a tenth to each queue.
  const queueBytes = Math.round(1.1 * queueBdp * bdpBytesOf(mbps, rttMs));
  return {
    name: `${mbps}mbps-${rttMs}ms-${queueBdp}bdp${extras.join('')}`,
    seconds: 10,
    rttMs,
    down: {
      mbps,
      queueBytes: Math.min(maxQueueBytes, Math.max(packetBytes, queueBytes)),
      randomLoss,
      reorder: reorderMs ? { share: 0.001, delayMs: reorderMs } : undefined,
    },
    flows: [{ workload: 'bulk' }],
  };
}

/** What a campaign's key names: a suite, or a scenario file. */
export function readSuiteOrFile(name: string, warn: Warn): ScenarioSet {
  if (isSuiteName(name)) return readSuite(name, warn);
  if (existsSync(name)) return readScenarios(name, warn);
  throw new UserError(
    `There is no scenario file ${name}. Check the path, or name a suite: ${suiteNames.join(' or ')}.`,
  );
}

/** All their scenarios together. One whose name is taken gets its file's place in the list after it, as in `dsl (2)`. */
export function readSuitesOrFiles(names: string[], warn: Warn): ScenarioSet {
  const sets = [...new Set(names)].map((name) => readSuiteOrFile(name, warn));
  const byName = new Map<string, NamedScenario>();
  for (const [place, { scenarios }] of sets.entries()) {
    for (const named of scenarios) {
      let { name } = named;
      while (byName.has(name)) name += ` (${place + 1})`;
      byName.set(name, { ...named, name });
    }
  }
  return { scenarios: [...byName.values()], schedules: new Map(sets.flatMap(({ schedules }) => [...schedules])) };
}

export function readSuite(name: SuiteName, warn: Warn): ScenarioSet {
  if (name === 'standard') return readScenarios(join(folder, 'standard.yaml'), warn);
  const cells = Object.entries(wanMatrix).reduce(
    (partial, [key, values]) => partial.flatMap((cell) => values.map((value) => ({ ...cell, [key]: value }))),
    [{} as Cell],
  );
  return parseScenarios(cells.map(wanScenario), folder, warn);
}
