import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Flow } from '../../scenarios/scenario.ts';
import { scheduleOf } from '../../traces/schedule.ts';
import { syntheticTraces } from '../../traces/synthetic.ts';
import type { Notify } from './cache.ts';
import { capture } from './capture.ts';
import { stockBinary } from './controls.ts';
import { jobText } from './job.ts';

function jobOf(workload: Flow['workload'], seconds: number, trace: string, queueBytes: number): string {
  const scenario = { seconds, rttMs: 100, down: { trace, queueBytes }, flows: [{ workload }] };
  return `${jobText(scenario, { seed: 1, cpuLimitS: 60 })}\n`;
}

/** Runs the instrumented build on what it will meet: slow and fast links, with heavy loss and with little. */
export async function train(folder: string, identity: string, notify: Notify): Promise<void> {
  const jobs: string[] = [];
  for (const mbps of [2, 12, 30]) {
    for (const [index, capacity] of syntheticTraces(2, mbps, 1, 'training').entries()) {
      const name = `${mbps}${index}`;
      await writeFile(join(folder, name), scheduleOf(capacity, 1, name).schedule);
      for (const queueBytes of [mbps * 3000, mbps * 12_000]) jobs.push(jobOf('bulk', 10, name, queueBytes));
      jobs.push(jobOf('requests', 20, name, 100_000));
    }
  }
  for (const target of ['bbr', 'cubic'] as const) {
    await writeFile(join(folder, 'stock.so'), await stockBinary(target, notify));
    const { failed, stderr } = await capture('tuned/virtual', [identity, 'stock.so'], {
      cwd: folder,
      env: {},
      input: jobs.join(''),
    });
    if (failed) throw new Error(`The emulator stopped while it was being tuned. ${stderr}`);
  }
}
