import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { cacheFolder } from './cache.ts';

const swept = new Set<string>();

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A folder for one job, such as a compile. The caller removes it; those of killed processes go here. */
export async function scratchFolder(
  parent: string = join(cacheFolder(), 'scratch', hostname()),
  prefix: string = '',
): Promise<string> {
  await mkdir(parent, { recursive: true });
  if (!swept.has(parent)) {
    swept.add(parent);
    const isOrphan = (name: string): boolean => {
      const pid = name.startsWith(prefix) && /^(\d+)-\w{6}$/.exec(name.slice(prefix.length))?.[1];
      return Boolean(pid) && !isAlive(Number(pid));
    };
    // In a shared place, some may be another user's.
    await Promise.allSettled((await readdir(parent)).filter(isOrphan).map((name) => removeFolder(join(parent, name))));
  }
  return mkdtemp(join(parent, `${prefix}${process.pid}-`));
}

export function removeFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}
