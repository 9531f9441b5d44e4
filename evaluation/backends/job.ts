import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheFolder } from '../../emulator/toolchain/cache.ts';
import type { Binary } from '../../emulator/toolchain/compile.ts';
import { jobText } from '../../emulator/toolchain/job.ts';
import { mostChances } from '../capacity.ts';
import type { Run } from '../run.ts';

/** The run as the emulator reads it. The CPU limit is far above what any working controller needs. */
export function jobLine(run: Run, cpuUsPerPacket: number, cpuShareOfTime = 0): string {
  const { kind, seconds, rivalStartMs, condition, seed } = run;
  // Requests go one at a time, so the round trip bounds them, not the link.
  const packets = kind === 'download' ? mostChances(run.schedule, seconds * 1000) : (seconds * 8000) / condition.rttMs;
  const cpuLimitS = Math.min(3600, 2 + Math.round((packets * cpuUsPerPacket) / 1e6 + seconds * cpuShareOfTime));
  const workload = kind === 'download' ? ('bulk' as const) : kind;
  const flows = [{ workload }, ...(rivalStartMs === undefined ? [] : [{ workload, startS: rivalStartMs / 1000 }])];
  const down = { trace: condition.scheduleHash, queueBytes: condition.queueBytes, randomLoss: condition.randomLoss };
  return jobText({ seconds, rttMs: condition.rttMs, down, flows }, { seed, cpuLimitS, recorded: run.recorded });
}

/** The folder in which the emulator finds these runs' schedules. Each is written once a machine, and then mapped. */
export async function scheduleFolder(runs: Run[]): Promise<string> {
  const folder = join(cacheFolder(), 'schedules');
  await mkdir(folder, { recursive: true });
  for (const [hash, schedule] of new Map(runs.map((run) => [run.condition.scheduleHash, run.schedule]))) {
    const path = join(folder, hash);
    if (existsSync(path)) continue;
    const partial = `${path}.${randomUUID()}`;
    await writeFile(partial, schedule, { flush: true });
    await rename(partial, path);
  }
  return folder;
}

export function writeControllers(folder: string, controllers: Binary[]): Promise<string[]> {
  return Promise.all(
    controllers.map(async (binary, index) => {
      const path = join(folder, `controller-${index}.so`);
      await writeFile(path, binary);
      return path;
    }),
  );
}
