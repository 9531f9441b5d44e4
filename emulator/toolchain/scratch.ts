import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { cacheFolder } from './cache.ts';

let swept = false;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A folder for one compile or one batch of runs. The caller removes it; those of killed processes go here. */
export async function scratchFolder(): Promise<string> {
  const parent = join(cacheFolder(), 'scratch', hostname());
  await mkdir(parent, { recursive: true });
  if (!swept) {
    swept = true;
    const orphans = (await readdir(parent)).filter((name) => !isAlive(parseInt(name)));
    for (const name of orphans) await removeFolder(join(parent, name));
  }
  return mkdtemp(join(parent, `${process.pid}-`));
}

export function removeFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}
