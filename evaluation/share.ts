import type { Flow, Scenario } from '../scenarios/scenario.ts';
import { sum } from '../statistics/sum.ts';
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

/** The bytes that each flow received from the last flow's start until the scenario's time was up. */
function bytesWhileAllRan(flows: FlowResult[], { seconds, flows: planned }: Scenario): number[] {
  const startsUs = flows.map(({ startUs, firstByteUs }) => startUs ?? firstByteUs);
  const endsUs = startsUs.map((startUs, index) => startUs + (seconds - (planned[index]?.startS ?? 0)) * 1e6);
  return flows.map((flow) => bytesBetween(flow, Math.max(...startsUs), Math.min(...endsUs)));
}

/** A flow's part of what all received while all ran. Null if that is nothing. */
export function shareOf(flow: FlowResult, flows: FlowResult[], scenario: Scenario): number | null {
  const bytes = bytesWhileAllRan(flows, scenario);
  return sum(bytes) > 0 ? bytes[flows.indexOf(flow)]! / sum(bytes) : null;
}

/**
 * The flows that should get equal shares: the downloads, or where there is none, the flows of requests. One with a
 * period takes only what it asks for, so it is not among them.
 */
export function equalFlows({ flows }: Scenario): Flow[] {
  const kind = flows.some(({ workload }) => workload === 'bulk') ? 'bulk' : 'requests';
  return flows.filter(({ workload, everyS }) => workload === kind && !everyS);
}

/** Jain's index over the equal flows: 1 for equal shares, and 1/N where one of N gets all. */
export function fairnessOf(flows: FlowResult[], scenario: Scenario): number | null {
  const equals = equalFlows(scenario);
  const bytes = bytesWhileAllRan(flows, scenario).filter((_, index) => equals.includes(scenario.flows[index]!));
  return sum(bytes) > 0 ? sum(bytes) ** 2 / (bytes.length * sum(bytes.map((each) => each ** 2))) : null;
}
