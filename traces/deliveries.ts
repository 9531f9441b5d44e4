import { mbpsPerChance, type Capacity } from './capacity.ts';
import { measuredMs } from './schedule.ts';
import type { TraceFile } from './trace-file.ts';

/** Chances to deliver a packet: `counts[i]` of them in the millisecond `timesMs[i]`, which rises. */
export interface Deliveries {
  timesMs: number[];
  counts: number[];
}

/** The link as mahimahi plays it. */
export function capacityOf(file: TraceFile, { timesMs, counts }: Deliveries): Capacity {
  // Mahimahi would play this as an outage that outlasts any measurement, so it is a clock's reading.
  const startMs = timesMs[0]! >= measuredMs && timesMs.length > 1 ? timesMs[0]! : 0;
  if (startMs > 0) file.warn(`the timestamps start at ${startMs} ms; counting from there`);
  else if (timesMs[0]! >= 1000 && timesMs.length > 1) file.warn(`the link is down for its first ${timesMs[0]} ms`);
  if (timesMs.at(-1) === 0) file.refuse('the last timestamp is 0, so the trace has no length. It must be at least 1');
  // As the trace repeats, its millisecond 0 is its last.
  if (timesMs[0] === startMs) counts[counts.length - 1]! += counts[0]!;

  const capacity: Capacity = { edgesMs: [0], mbps: [] };
  const addStep = (untilMs: number, mbps: number): void => {
    if (untilMs <= capacity.edgesMs.at(-1)!) return;
    capacity.edgesMs.push(untilMs);
    capacity.mbps.push(mbps);
  };
  timesMs.forEach((timeMs, index) => {
    addStep(timeMs - startMs - 1, 0);
    addStep(timeMs - startMs, counts[index]! * mbpsPerChance);
  });
  return capacity;
}
