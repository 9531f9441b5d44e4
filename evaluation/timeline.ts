import type { Condition, Schedule } from '../campaign/measurement.ts';
import type { Load } from '../campaign/schema.ts';
import type { Timeline } from '../campaign/timeline.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { download, runOn } from '../scenarios/measurement.ts';
import { backends } from './backends/index.ts';
import { chanceBytes } from './capacity.ts';
import type { Controller, RunSettings } from './evaluation.ts';
import { Evaluator } from './evaluator.ts';
import type { Recording } from './run.ts';

export interface ReplaySettings extends Pick<RunSettings, 'schedules' | 'seed'> {
  load: Load;
  notify: Notify;
}

export interface Replayed {
  timeline: Timeline;
  /** What the client received, as the utility counts it. After heavy loss it is far less than the link carried. */
  goodputMbps: number;
}

/** The first download of the measurement with this seed, in virtual time from the trace's start; null if it failed. */
export async function replayDownload(
  controller: Controller,
  condition: Condition,
  { schedules, seed, load, notify }: ReplaySettings,
): Promise<Replayed | null> {
  const experiments = [{ condition, runs: [runOn(condition, 'download', load.downloadS, [download])] }];
  const evaluation = { backend: backends.virtual, experiments, schedules, seed, recorded: true };
  const [outcome] = await new Evaluator({ notify, jobs: 1 }).evaluate(controller, evaluation);
  const [recording, schedule] = [outcome?.recordings?.[0], await schedules.get(condition.scheduleHash)];
  if (!outcome || !recording || !schedule) return null;
  return { timeline: timelineOf(recording, schedule), goodputMbps: outcome.throughputKbps / 1000 };
}

/**
 * Throughput is what left the bottleneck, headers included, so that it compares with the capacity. The client's own
 * count would stall at each loss and then leap above it.
 */
function timelineOf({ stepMs, steps }: Recording, schedule: Schedule): Timeline {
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
