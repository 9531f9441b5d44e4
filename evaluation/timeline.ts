import type { Schedule } from '../campaign/measurement.ts';
import type { Load } from '../campaign/schema.ts';
import type { Timeline } from '../campaign/timeline.ts';
import type { Binary } from '../emulator/toolchain/compile.ts';
import type { RunContext } from './backends/backend.ts';
import { backends } from './backends/index.ts';
import { chanceBytes } from './capacity.ts';
import { checkedResults, runsOf } from './measurement.ts';
import type { Link, Recording } from './run.ts';

/**
 * The first download of the measurement with this seed, in virtual time from the trace's start; null if it failed.
 * Throughput is what left the bottleneck, headers included, so that it compares with the capacity. The client's own
 * count would stall at each loss and then leap above it.
 */
export async function timelineOf(
  controller: Binary,
  link: Link,
  load: Load,
  seed: number,
  context: RunContext,
): Promise<Timeline | null> {
  const runs = runsOf(link, load, seed)
    .slice(0, 1)
    .map((run) => ({ ...run, recorded: true }));
  for await (const result of checkedResults(backends.virtual, [controller], runs, context)) {
    if (result.status === 'ok' && result.recording) return seriesOf(result.recording, link.schedule);
  }
  return null;
}

function seriesOf({ stepMs, steps }: Recording, schedule: Schedule): Timeline {
  // The last step is cut short, and would look like a drop in throughput.
  const whole = steps.slice(0, -1);
  const mbps = (bytes: number): number => (bytes * 8) / (stepMs * 1000);
  return {
    stepMs,
    capacityMbps: whole.map((_, index) => mbps(chancesIn(schedule, index * stepMs, stepMs) * chanceBytes)),
    throughputMbps: whole.map((step) => mbps(step.deliveredBytes)),
    windowBytes: whole.map((step) => step.windowBytes),
    queueDelayMs: whole.map((step) => step.longestWaitMs),
    lostPackets: whole.map((step) => step.dropped),
  };
}

function chancesIn(schedule: Schedule, startMs: number, durationMs: number): number {
  let sum = 0;
  for (let ms = startMs; ms < startMs + durationMs; ms++) sum += schedule[ms % schedule.length] ?? 0;
  return sum;
}
