import type { FlowResult } from './run.ts';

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

/** The part of a fair share that the second flow went without: 0 at half of the bytes or more, and 1 at none. */
export function harmToSecond(flows: FlowResult[]): number | null {
  const share = firstFlowShare(flows);
  return share === null ? null : Math.max(0, 2 * share - 1);
}
