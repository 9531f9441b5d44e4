import type { Schedule } from '../campaign/measurement.ts';
import { greatestRttFallMs } from '../scenarios/played.ts';
import type { FailedRun, FinishedRun, Run } from './run.ts';

export const chanceBytes = 1504;
const stepMs = 100;
// The longest run, its grace and a late flow's wait.
const horizonMs = 170_000;
const totals = new WeakMap<Schedule, Float64Array>();

/** The chances up to each step of time. */
function runningTotal(schedule: Schedule): Float64Array {
  let total = totals.get(schedule);
  if (total) return total;
  total = new Float64Array(horizonMs / stepMs + 1);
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

/** No stretch of this length, wherever in the trace it starts, can deliver more packets. */
export function mostChances(schedule: Schedule, durationMs: number): number {
  const total = runningTotal(schedule);
  const steps = Math.min(Math.ceil(durationMs / stepMs) + 1, total.length - 1);
  let most = 0;
  for (let end = steps; end < total.length; end++) most = Math.max(most, (total[end] ?? 0) - (total[end - steps] ?? 0));
  return most;
}

/** Checks a run's figures against the link's count, and against the trace, which no candidate's process can alter. */
export function implausibility({ scenario, schedules }: Run, { flows, link }: FinishedRun): FailedRun | undefined {
  const invalid = (reason: string): FailedRun => ({ status: 'invalid', reason });
  if (flows.reduce((sum, flow) => sum + flow.receivedBytes, 0) > link.deliveredBytes) {
    return invalid('the client counted more bytes than the link delivered');
  }
  for (const flow of flows) {
    if (flow.receivedBytes > 0 && flow.elapsedUs < scenario.seconds * 1e6)
      return invalid('the download was timed short');
    if (flow.receivedBytes > mostChances(schedules.down, flow.elapsedUs / 1000) * chanceBytes) {
      return invalid("its throughput is above the trace's capacity");
    }
    // The delay is kept in whole milliseconds, so each direction can be up to one early.
    if (
      flow.requests > 0 &&
      flow.medianLatencyUs < (scenario.rttMs - greatestRttFallMs(scenario, schedules) - 2) * 1000
    ) {
      return invalid('its latency is below the round-trip time');
    }
  }
  return undefined;
}
