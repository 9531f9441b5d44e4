import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { execa } from 'execa';
import { ccforgeIn, environmentIn, jsonOf, root } from '../support/cli.js';
import { scratch } from '../support/scratch.ts';

test("the example runs a campaign on a user's own worker, beside its own workflow, with its own proposer", async () => {
  const folder = scratch();
  const { stdout } = await execa('node', [join(root, 'examples/own-worker/worker.js')], {
    cwd: folder,
    env: environmentIn(folder),
    extendEnv: false,
  });
  const [{ state, compiled, best }] = await jsonOf(ccforgeIn(folder)('status', 'gain-sweep', '--json'));
  expect([state, compiled]).toEqual(['finished', 4]);
  expect(stdout).toContain(`The best candidate is ${best.id}, from gain sweep.`);
});
