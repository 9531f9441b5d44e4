import { availableParallelism } from 'node:os';
import { expect, test } from '@jest/globals';
import { usableCores } from '../../../emulator/toolchain/cores.ts';
import { scratch } from '../../support/scratch.ts';

test.each([
  ["a container's quota", { 'cpu.max': '100000 100000' }, '0::/', 1],
  ['the quota of a group further up', { 'a/cpu.max': '50000 100000', 'a/b/cpu.max': 'max 100000' }, '0::/a/b', 1],
  [
    'a quota of the first cgroup version',
    { 'cpu,cpuacct/cpu.cfs_quota_us': '1000', 'cpu,cpuacct/cpu.cfs_period_us': '1000' },
    '3:cpu,cpuacct:/x',
    1,
  ],
  ['no quota', { 'cpu.max': 'max 100000' }, '0::/', availableParallelism()],
])('the cores follow %s', (_name, files, membership, cores) => {
  expect(usableCores(scratch(files), membership)).toBe(cores);
});
