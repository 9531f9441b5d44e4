import type { MeasuredLoad } from '../campaign/setup.ts';
import type { Phase } from '../campaign/work.ts';
import { runsOf } from '../evaluation/measurement.ts';
import type { Link, Run } from '../evaluation/run.ts';

const sharingS = 30;
const latecomerStartMs = 10_000;
// Ten seconds barely reach BBR's PROBE_RTT, and so reward removing it.
const longS = 60;

export function runsOfPhase(phase: Phase, link: Link, load: MeasuredLoad, seed: number): Run[] {
  if (phase === 'verify') return runsOf(link, load, seed);
  const [download] = runsOf(link, load, seed) as [Run];
  if (phase === 'long') return [{ ...download, seconds: longS }];
  return [{ ...download, seconds: sharingS, rivalStartMs: phase === 'versus-self' ? latecomerStartMs : 0 }];
}
