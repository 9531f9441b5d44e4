import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jobText } from '../../../emulator/toolchain/job.ts';
import { playedNames, playedSchedules } from '../../../scenarios/played.ts';
import { scratch } from '../../support/scratch.ts';
import { sanitizedProgram } from './sanitized-program.ts';

const places = ['down delay', 'down bottleneck', 'up bottleneck', 'up delay'];
const linkSources = readdirSync(new URL('../../../emulator/link', import.meta.url))
  .filter((name) => name.endsWith('.c'))
  .map((name) => `emulator/link/${name}`);
const driver = sanitizedProgram(['test/emulator/link/driver.c', 'emulator/load/job.c', ...linkSources]);
const cwd = scratch();

export const full = 1472;
export const upTo = (count) => [...Array(count).keys()];
export const burst = (count, ms = 0, payloadBytes = full, flow = 0, ecn = 0) =>
  Array(count).fill([ms, payloadBytes, flow, ecn]);
/** `perMs` full packets in each millisecond from `fromMs` to just before `untilMs`. */
export const stream = (perMs, fromMs, untilMs, flow = 0, ecn = 0) =>
  upTo(untilMs - fromMs).flatMap((ms) => burst(perMs, fromMs + ms, full, flow, ecn));
export const inOrder = (...sends) => sends.flat().sort(([a], [b]) => a - b);

/**
 * Runs the elements from `place` to `lastPlace` until `endMs`. `sends` are `[ms, payloadBytes, flow, ecn]` in order of
 * time, and a packet's id is its index. The other keys are a link's, for both directions unless `up` has its own.
 */
export async function drive({
  sends,
  endMs = 1000,
  advancesMs = [],
  chances = [1],
  rttMs = 100,
  rttSteps,
  rtts,
  flows = [{}],
  seed = 1,
  place = 'down bottleneck',
  lastPlace = place,
  up,
  ...link
}) {
  const traces = { a: chances, b: rtts };
  const plain = { trace: 'a', queueBytes: 1e6 };
  const scenario = {
    seconds: 1,
    rttMs,
    rttSteps,
    rttTrace: rtts && 'b',
    down: { ...plain, ...link },
    up: { ...plain, ...(up ?? link) },
    flows: flows.map((flow) => ({ workload: 'bulk', ...flow })),
  };
  const schedules = await playedSchedules(scenario, async (hash) => Uint16Array.from(traces[hash]));
  for (const [way, schedule] of Object.entries(schedules))
    writeFileSync(join(cwd, playedNames(scenario)[way]), schedule);
  const commands = [
    ...advancesMs.filter((ms) => ms < endMs).map((ms) => ['advance', ms]),
    ...sends.map(([ms, payloadBytes, flow = 0, ecn = 0]) => ['send', ms, payloadBytes, flow, ecn]),
    ['advance', endMs],
  ].sort((a, b) => a[1] - b[1]);
  const args = [jobText(scenario, { seed, cpuLimitS: 1 }), places.indexOf(place), places.indexOf(lastPlace)];
  return JSON.parse(driver(args, { cwd, input: commands.flat().join(' ') }));
}

export const deliveryMs = async (scenario) => (await drive(scenario)).delivered.map(({ ms }) => ms);
export const droppedIds = async (scenario) => (await drive(scenario)).dropped;
