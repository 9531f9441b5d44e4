import { expect, test } from '@jest/globals';
import { execa } from 'execa';
import { jobText } from '../../../emulator/toolchain/job.ts';
import { program } from '../../../emulator/toolchain/programs.ts';

const scenario = { seconds: 1, rttMs: 40, down: { trace: 'c0ffee', queueBytes: 9000 }, flows: [{ workload: 'bulk' }] };
const job = jobText(scenario, { seed: 1, cpuLimitS: 1 });

test.each([
  ['an unknown key', `${job} down.colour=red`, 'down.colour=red'],
  ['a repeated key', `${job} seed=2`, 'seed=2'],
  ['a value out of range', job.replace('seconds=1', 'seconds=601'), 'seconds=601'],
  ['a missing key', `${job} flow1.startMs=5`, 'flow1.workload='],
])('%s is refused by name', async (_name, text, word) => {
  const { path } = await program('link', () => {});
  expect(await execa(path, [text, '1'], { reject: false })).toMatchObject({
    exitCode: 60,
    stderr: `cannot understand a job at "${word}"`,
  });
});
