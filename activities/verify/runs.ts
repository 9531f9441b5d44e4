import type { Load } from '../../campaign/schema.ts';
import type { Phase } from '../../campaign/work.ts';
import { runsOf } from '../emulate/measurement.ts';
import type { FlowResult, Link, Run } from '../emulate/run.ts';

/** What a task of the verification stores beside any measurement. */
export interface VerifyResult {
  /** Such a task has no figure, and counts neither for nor against anyone. */
  skipped?: 'time' | 'disturbed';
  /** The first flow's share of what both received while both were downloading. */
  share?: number | null;
  throughputKbps?: number;
}

const sharingS = 30;
const latecomerStartMs = 10_000;
// Ten seconds barely reach BBR's PROBE_RTT, and so reward removing it.
const longS = 60;

export function runsOfPhase(phase: Phase, link: Link, load: Load, seed: number): Run[] {
  if (phase === 'verify') return runsOf(link, load, seed);
  const [download] = runsOf(link, load, seed) as [Run];
  if (phase === 'long') return [{ ...download, seconds: longS }];
  return [{ ...download, seconds: sharingS, rivalStartMs: phase === 'versus-self' ? latecomerStartMs : 0 }];
}

function bytesBetween({ firstByteUs, sliceBytes, sliceMs }: FlowResult, fromUs: number, toUs: number): number {
  const sliceUs = sliceMs * 1000;
  return sliceBytes.reduce((sum, bytes, slice) => {
    const startUs = firstByteUs + slice * sliceUs;
    return sum + (bytes * Math.max(0, Math.min(toUs, startUs + sliceUs) - Math.max(fromUs, startUs))) / sliceUs;
  }, 0);
}

/** A flow that never got a byte has no share. Null if neither did. */
export function firstFlowShare([first, second]: FlowResult[]): number | null {
  if (!first?.receivedBytes || !second?.receivedBytes)
    return first?.receivedBytes ? 1 : second?.receivedBytes ? 0 : null;
  const fromUs = Math.max(first.firstByteUs, second.firstByteUs);
  const toUs = Math.min(first.firstByteUs, second.firstByteUs) + first.sliceBytes.length * first.sliceMs * 1000;
  const [own, other] = [bytesBetween(first, fromUs, toUs), bytesBetween(second, fromUs, toUs)];
  return own + other > 0 ? own / (own + other) : null;
}
