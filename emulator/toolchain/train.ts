import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { scheduleOf } from '../../traces/schedule.ts';
import { syntheticTraces } from '../../traces/synthetic.ts';
import type { Notify } from './cache.ts';
import { compile } from './compile.ts';
import { stockSource } from './msquic.ts';

/** Runs the instrumented build on what it will meet: slow and fast links, with heavy loss and with little. */
export async function train(folder: string, identity: string, notify: Notify): Promise<void> {
  const jobs: string[] = [];
  for (const mbps of [2, 12, 30]) {
    for (const [index, capacity] of syntheticTraces(2, mbps, 1, 'training').entries()) {
      const name = `${mbps}${index}`;
      await writeFile(join(folder, name), scheduleOf(capacity, 1, name).schedule);
      for (const bytes of [mbps * 3000, mbps * 12_000]) jobs.push(`download 10 1 0 100 ${bytes} 0 1 60 ${name}\n`);
      jobs.push(`requests 20 1 0 100 100000 0 1 60 ${name}\n`);
    }
  }
  for (const target of ['bbr', 'cubic'] as const) {
    const stock = await compile(await stockSource(target, notify), notify);
    if (stock.status !== 'ok') throw new Error(`MsQuic's own ${target} does not compile: ${stock.reason}`);
    await writeFile(join(folder, 'stock.so'), stock.binary);
    await execa('tuned/virtual', [identity, 'stock.so'], { cwd: folder, input: jobs.join(''), extendEnv: false });
  }
}
