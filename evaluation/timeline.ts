import type { Condition } from '../campaign/measurement.ts';
import type { Load } from '../campaign/schema.ts';
import type { Timeline } from '../campaign/timeline.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { measurementOn } from '../scenarios/measurement.ts';
import { runsCandidate, type Scenario } from '../scenarios/scenario.ts';
import { backends } from './backends/index.ts';
import type { Controller, RunSettings } from './evaluation.ts';
import { Evaluator } from './evaluator.ts';
import type { Recording } from './run.ts';

export interface ReplaySettings extends Pick<RunSettings, 'schedules' | 'seed' | 'controls'> {
  load: Load;
  notify: Notify;
}

export interface Replayed {
  timeline: Timeline;
  /** What the client received, as the utility counts it. After heavy loss it is far less than the link carried. */
  goodputMbps: number;
  /** On a scenario in which the controller answers requests. */
  latencyP90Ms?: number;
}

/** The first run of the measurement with this seed, in virtual time; null if it failed. On a trace it is a download. */
export async function replayFirstRun(
  controller: Controller,
  condition: Condition,
  { load, notify, schedules, seed, controls }: ReplaySettings,
): Promise<Replayed | null> {
  const runs = measurementOn(condition, load).runs.slice(0, 1);
  const experiments = [{ condition, runs }];
  const evaluation = { backend: backends.virtual, experiments, schedules, seed, controls, recorded: true };
  const [outcome] = await new Evaluator({ notify, jobs: 1 }).evaluate(controller, evaluation);
  const recording = outcome?.recordings?.[0];
  if (!outcome || !recording) return null;
  const timeline = timelineOf(recording, runs[0]!.scenario);
  return { timeline, goodputMbps: outcome.throughputKbps / 1000, latencyP90Ms: outcome.readings?.latencyP90Ms };
}

/**
 * Throughput is what left the bottleneck, headers included, so that it compares with the capacity. The client's own
 * count would stall at each loss and then leap above it.
 */
function timelineOf({ stepMs, steps, detail }: Recording, { flows }: Scenario): Timeline {
  const own = detail!.flows[flows.findIndex(runsCandidate)]!;
  // The last step is cut short, and would look like a drop in throughput.
  const whole = steps.slice(0, -1);
  const mbps = (bytes: number): number => (bytes * 8) / (stepMs * 1000);
  return {
    stepMs,
    capacityMbps: whole.map((_, index) => mbps(detail!.link[index]!.capacityBytes)),
    throughputMbps: whole.map((step) => mbps(step.deliveredBytes)),
    windowBytes: whole.map((_, index) => own.steps[index]!.windowBytes),
    queueDelayMs: whole.map((step) => step.longestWaitMs),
    lostPackets: whole.map((step) => step.dropped),
  };
}
