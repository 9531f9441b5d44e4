import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Flow } from '../../scenarios/scenario.ts';
import { scheduleOf } from '../../traces/schedule.ts';
import { syntheticTraces } from '../../traces/synthetic.ts';
import type { Notify } from './cache.ts';
import { capture, type Captured } from './capture.ts';
import { stockBinary } from './controls.ts';
import { jobText } from './job.ts';

function jobOf(flow: Flow, seconds: number, trace: string, queueBytes: number): string {
  const scenario = { seconds, rttMs: 100, down: { trace, queueBytes }, flows: [flow] };
  return `${jobText(scenario, { seed: 1, cpuLimitS: 60 })}\n`;
}

/** What the emulator will meet: slow and fast links, with heavy loss and with little. */
async function trainingJobs(folder: string): Promise<string> {
  const jobs: string[] = [];
  for (const mbps of [2, 12, 30]) {
    for (const [index, capacity] of syntheticTraces(2, mbps, 1, 'training').entries()) {
      const name = `${mbps}${index}`;
      await writeFile(join(folder, name), scheduleOf(capacity, 1, name).schedule);
      for (const queueBytes of [mbps * 3000, mbps * 12_000])
        jobs.push(jobOf({ workload: 'bulk' }, 10, name, queueBytes));
      jobs.push(jobOf({ workload: 'requests' }, 20, name, 100_000));
      jobs.push(jobOf({ workload: 'requests', responseBytes: 50_000, freshConnections: true }, 3, name, 100_000));
    }
  }
  return jobs.join('');
}

/** Runs a build of the emulator on the training jobs, once with each of MsQuic's own controllers. */
export async function train(path: string, folder: string, identity: string, notify: Notify): Promise<Captured[]> {
  const input = await trainingJobs(folder);
  const env = process.env.CCFORGE_NO_SECCOMP === '1' ? { CCFORGE_NO_SECCOMP: '1' } : {};
  const runs: Captured[] = [];
  for (const target of ['bbr', 'cubic'] as const) {
    await writeFile(join(folder, 'stock.so'), await stockBinary(target, notify));
    const run = await capture(path, [identity, 'stock.so'], { cwd: folder, env, input });
    if (run.failed) throw new Error(`The emulator stopped while it was being tuned. ${run.stderr}`);
    runs.push(run);
  }
  return runs;
}
