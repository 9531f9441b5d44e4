import type { Schedule } from '../campaign/measurement.ts';
import { leastRttMs } from '../scenarios/played.ts';
import { durationMs, type Flow, smallResponseBytes } from '../scenarios/scenario.ts';
import type { FailedRun, FinishedRun, FlowResult, Run } from './run.ts';

export const chanceBytes = 1504;
const stepMs = 100;
const graceMs = 50_000;
// A run of a minute, its grace and a late flow's wait.
const leastHorizonMs = 170_000;
const totals = new WeakMap<Schedule, Float64Array>();

/** The chances up to each step of time, for as long as a run of this length can go on. */
function runningTotal(schedule: Schedule, runMs: number): Float64Array {
  const length = Math.ceil(Math.max(leastHorizonMs, runMs + graceMs) / stepMs) + 1;
  let total = totals.get(schedule);
  if (total && total.length >= length) return total.subarray(0, length);
  total = new Float64Array(length);
  for (let step = 1, index = 0, sum = 0; step < total.length; step++) {
    for (let ms = 0; ms < stepMs; ms++) {
      sum += schedule[index] ?? 0;
      if (++index === schedule.length) index = 0;
    }
    total[step] = sum;
  }
  totals.set(schedule, total);
  return total;
}

/** No stretch of this length, wherever in a run of `runMs` it starts, can deliver more packets. */
export function mostChances(schedule: Schedule, stretchMs: number, runMs: number = stretchMs): number {
  const total = runningTotal(schedule, runMs);
  const steps = Math.min(Math.ceil(stretchMs / stepMs) + 1, total.length - 1);
  let most = 0;
  for (let end = steps; end < total.length; end++) most = Math.max(most, (total[end] ?? 0) - (total[end - steps] ?? 0));
  return most;
}

function flowFault({ scenario, schedules }: Run, flow: Flow, result: FlowResult): string | undefined {
  const { receivedBytes, elapsedUs, requests, medianLatencyUs, sliceBytes } = result;
  const mostBytes = (us: number): number =>
    mostChances(schedules.down, us / 1000, scenario.seconds * 1000) * chanceBytes;
  if (receivedBytes > 0 && elapsedUs < durationMs(scenario, flow) * 1000) return 'the flow was timed short';
  if (receivedBytes > mostBytes(elapsedUs)) return "its throughput is above the trace's capacity";
  if (sliceBytes.reduce((sum, bytes) => sum + bytes, 0) > receivedBytes)
    return 'its share counts bytes that never came';
  if (requests === 0) return undefined;
  // The delay is kept in whole milliseconds, so each direction can be up to one early.
  if (medianLatencyUs < (leastRttMs(scenario, flow, schedules) - 2) * 1000)
    return 'its latency is below the round-trip time';
  const { p90LatencyUs = medianLatencyUs, p99LatencyUs = p90LatencyUs } = result;
  if (p90LatencyUs < medianLatencyUs || p99LatencyUs < p90LatencyUs) return 'its response times are out of order';
  const { responseBytes = smallResponseBytes } = flow;
  if (responseBytes > mostBytes(medianLatencyUs)) return 'its responses came faster than the trace allows';
  // A backend of the user's own may not count the bytes of responses.
  return receivedBytes > 0 && requests * responseBytes > receivedBytes
    ? 'it counted responses that never came'
    : undefined;
}

/** Checks a run's figures against the link's count, and against the trace, which no candidate's process can alter. */
export function implausibility(run: Run, { flows, link }: FinishedRun): FailedRun | undefined {
  const reason =
    flows.reduce((sum, flow) => sum + flow.receivedBytes, 0) > link.deliveredBytes
      ? 'the client counted more bytes than the link delivered'
      : flows.map((result, index) => flowFault(run, run.scenario.flows[index]!, result)).find(Boolean);
  return reason === undefined ? undefined : { status: 'invalid', reason };
}
