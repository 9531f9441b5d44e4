import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Shows a line of progress to whoever waits. */
export type Notify = (message: string) => void;

export function cacheFolder(): string {
  return resolve(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ccforge');
}

/** A folder of the cache, filled once a machine: also when processes race for it, or one is killed midway. */
export async function cached(name: string, fill: (folder: string) => Promise<void>): Promise<string> {
  const folder = join(cacheFolder(), name);
  const marker = join(folder, '.complete');
  if (existsSync(marker)) return folder;
  await mkdir(cacheFolder(), { recursive: true });
  const retries = { retries: 7200, factor: 1, minTimeout: 500 };
  // Loaded late, since nearly every call ends above.
  const { default: lockfile } = await import('proper-lockfile');
  const release = await lockfile.lock(folder, { realpath: false, stale: 20_000, retries });
  try {
    if (!existsSync(marker)) {
      await rm(folder, { recursive: true, force: true });
      await mkdir(folder);
      await fill(folder);
      await writeFile(marker, '');
    }
  } finally {
    await release();
  }
  return folder;
}
