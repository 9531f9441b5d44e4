import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { bundleWorkflowCode } from '@temporalio/worker';
import { cached } from '../emulator/toolchain/cache.ts';

const require = createRequire(import.meta.url);

/** Bundling takes seconds and hundreds of megabytes, so it is done once for each version of the workflows. */
export async function workflowBundle(): Promise<{ codePath: string }> {
  const workflowsPath = require.resolve('ccforge/workflows');
  const files = (await readdir(dirname(workflowsPath))).sort().map((name) => join(dirname(workflowsPath), name));
  const imported = [
    join(dirname(workflowsPath), '../campaign/work.js'),
    require.resolve('@temporalio/worker/package.json'),
  ];
  const hash = createHash('sha256');
  for (const file of [...files, ...imported]) hash.update(await readFile(file));
  const folder = await cached(`workflows-${hash.digest('hex').slice(0, 12)}`, async (empty) => {
    const quiet = (): void => undefined;
    const logger = { log: quiet, trace: quiet, debug: quiet, info: quiet, warn: quiet, error: console.error };
    await writeFile(join(empty, 'bundle.js'), (await bundleWorkflowCode({ workflowsPath, logger })).code);
  });
  return { codePath: join(folder, 'bundle.js') };
}
