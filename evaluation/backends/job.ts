import { randomUUID } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Schedule } from '../../campaign/measurement.ts';
import { cacheFolder } from '../../emulator/toolchain/cache.ts';
import type { Binary } from '../../emulator/toolchain/compile.ts';
import { jobText } from '../../emulator/toolchain/job.ts';
import { leastRttMs, playedNames } from '../../scenarios/played.ts';
import { type Flow, smallResponseBytes } from '../../scenarios/scenario.ts';
import { chanceBytes, mostChances } from '../capacity.ts';
import type { Run } from '../run.ts';

// What a handshake costs, at most.
const packetsPerHandshake = 100;

/** A bound on a flow's work, in packets. */
function packetsOf(flow: Flow, seconds: number, rttMs: number, linkPackets: number): number {
  const { workload, responseBytes = smallResponseBytes, freshConnections, mbps = 0 } = flow;
  if (workload === 'bulk') return linkPackets;
  if (workload === 'constant') return (seconds * mbps * 1e6) / 8 / chanceBytes;
  // Requests go one at a time, so the round trip bounds them too.
  const requests = (seconds * 1000) / rttMs;
  const handshakes = freshConnections ? requests * packetsPerHandshake : 0;
  return requests * 5 + Math.min(linkPackets, requests * Math.ceil(responseBytes / chanceBytes)) + handshakes;
}

/** The run as the emulator reads it. The CPU limit is far above what any working controller needs. */
export function jobOf(
  { scenario, schedules, seed, recorded, stepMs }: Run,
  cpuUsPerPacket: number,
  cpuShareOfTime = 0,
): string {
  const { seconds, flows } = scenario;
  const linkPackets = mostChances(schedules.down, seconds * 1000);
  const packets = flows.reduce(
    (sum, flow) => sum + packetsOf(flow, seconds, leastRttMs(scenario, flow, schedules), linkPackets),
    0,
  );
  const cpuLimitS = Math.min(3600, 2 + Math.round((packets * cpuUsPerPacket) / 1e6 + seconds * cpuShareOfTime));
  return jobText(scenario, { seed, cpuLimitS, recorded, stepMs });
}

/**
 * The folder in which the emulator finds these runs' schedules. Each is written once a machine, and then mapped.
 * With a `scratch` folder they go there, and last no longer than it does.
 */
export async function scheduleFolder(runs: Run[], scratch?: string): Promise<string> {
  const folder = scratch ?? join(cacheFolder(), 'schedules');
  await mkdir(folder, { recursive: true });
  const byHash = new Map<string, Schedule>();
  for (const { scenario, schedules } of runs) {
    const names = playedNames(scenario);
    byHash.set(names.down, schedules.down).set(names.up, schedules.up);
    if (names.rtt && schedules.rtt) byHash.set(names.rtt, schedules.rtt);
  }
  for (const [hash, schedule] of byHash) {
    const path = join(folder, hash);
    if (scratch) writeFileSync(path, schedule);
    if (existsSync(path)) continue;
    const partial = `${path}.${randomUUID()}`;
    await writeFile(partial, schedule, { flush: true });
    await rename(partial, path);
  }
  return folder;
}

/** Flows with the same controller get the same path, by which the emulator knows that they can share its code. */
export async function writeControllers(folder: string, controllers: Binary[]): Promise<string[]> {
  const pathOf = (binary: Binary): string => join(folder, `controller-${controllers.indexOf(binary)}.so`);
  await Promise.all([...new Set(controllers)].map((binary) => writeFile(pathOf(binary), binary)));
  return controllers.map(pathOf);
}
