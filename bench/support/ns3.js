import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { timed } from './cpu.js';
import { benchFolder } from './folder.js';

const modules = ['applications', 'internet', 'traffic-control', 'point-to-point', 'network', 'core'];

/** Debian's package libns3-dev brings it. */
export const hasNs3 = existsSync('/usr/include/ns3/core-module.h');

/** The least CPU time of a few runs of ns3-download.cc, and its goodput. */
export async function timeNs3Download(rounds) {
  const [source, program] = [join(import.meta.dirname, 'ns3-download.cc'), join(benchFolder(), 'download')];
  await execa('g++', ['-std=c++17', '-O2', source, ...modules.map((name) => `-lns3-${name}`), '-o', program]);
  const runs = [];
  for (let round = 0; round < rounds; round++) runs.push(await timed(() => execa(program)));
  return { cpuMs: Math.min(...runs.map(({ cpuMs }) => cpuMs)), mbps: (Number(runs[0].result.stdout) * 8) / 10 / 1e6 };
}
