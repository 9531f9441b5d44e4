import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

function quotaIn(folder: string): number {
  const version1 = `${read(join(folder, 'cpu.cfs_quota_us'))} ${read(join(folder, 'cpu.cfs_period_us'))}`;
  const [quotaUs = NaN, periodUs = NaN] = (read(join(folder, 'cpu.max')) || version1).split(' ').map(Number);
  return quotaUs > 0 && periodUs > 0 ? quotaUs / periodUs : Infinity;
}

/** The cores that this process may really use: its affinity, and the CPU quota of its cgroup and those above it. */
export function usableCores(cgroupRoot = '/sys/fs/cgroup', membership = read('/proc/self/cgroup')): number {
  let cores = availableParallelism();
  for (const line of membership.split('\n')) {
    const [, controllers = '', group = '/'] = line.split(':');
    if (controllers !== '' && !controllers.split(',').includes('cpu')) continue;
    for (let path = group; ; path = dirname(path)) {
      cores = Math.min(cores, Math.ceil(quotaIn(join(cgroupRoot, controllers, path))));
      if (path === dirname(path)) break;
    }
  }
  return cores;
}
