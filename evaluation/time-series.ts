import type { Condition } from '../campaign/measurement.ts';
import type { PlannedRun } from '../scenarios/experiment.ts';
import { flowLabel, type Scenario } from '../scenarios/scenario.ts';
import { backends } from './backends/index.ts';
import type { Controller, Evaluation } from './evaluation.ts';
import type { Evaluator } from './evaluator.ts';
import type { Blocker, FlowStep, RecordingDetail } from './recording-detail.ts';
import type { Recording } from './run.ts';

/** The down link in one step of time. docs/recording.md explains each figure. */
export interface LinkPoint {
  /** The step's end. */
  timeS: number;
  capacityMbps: number;
  linkMbps: number;
  queueBytes: number;
  queueDelayMs: number | null;
  droppedPackets: number;
  markedPackets: number;
  randomlyLostPackets: number;
}

/** A flow in one step of time. What describes a connection is null while there is none. */
export interface FlowPoint {
  goodputMbps: number;
  sentMbps: number;
  windowBytes: number | null;
  inFlightBytes: number | null;
  rttMs: number | null;
  smoothedRttMs: number | null;
  minRttMs: number | null;
  lostPackets: number;
  /** Shares of the step. */
  blocked: Record<Blocker, number>;
  values: (number | null)[];
}

/** One run over time. Each flow has a point for each of the link's. */
export interface TimeSeries {
  link: LinkPoint[];
  flows: { label: string; valueNames: string[]; points: FlowPoint[] }[];
  packets: RecordingDetail['packets'];
}

const stepsMs = [10, 20, 50];
// These keep a recording within the emulator's room, and its files within some tens of MB.
const maxSteps = 6000;
const maxFlowSteps = 50_000;

function stepMsFor({ seconds, flows }: Scenario): number {
  const allowed = Math.min(maxSteps, maxFlowSteps / flows.length);
  return stepsMs.find((stepMs) => (seconds * 1000) / stepMs <= allowed) ?? 100;
}

function timeSeriesOf({ stepMs, steps, detail }: Recording, scenario: Scenario): TimeSeries {
  const { link, flows, packets } = detail!;
  const mbps = (bytes: number): number => (bytes * 8) / (stepMs * 1000);
  const msOf = (us: number): number | null => (us > 0 ? us / 1000 : null);
  const flowPoint = ({ blockedMs, ...step }: FlowStep): FlowPoint => ({
    goodputMbps: mbps(step.receivedBytes),
    sentMbps: mbps(step.sentBytes),
    windowBytes: step.windowBytes || null,
    inFlightBytes: step.minRttUs > 0 ? step.inFlightBytes : null,
    rttMs: msOf(step.latestRttUs),
    smoothedRttMs: msOf(step.smoothedRttUs),
    minRttMs: msOf(step.minRttUs),
    lostPackets: step.lostPackets,
    blocked: Object.fromEntries(Object.entries(blockedMs).map(([by, ms]) => [by, ms / stepMs])) as FlowPoint['blocked'],
    values: step.values,
  });
  // The last step is cut short, and would look like a drop in every rate.
  return {
    link: steps.slice(0, -1).map((step, index) => ({
      timeS: ((index + 1) * stepMs) / 1000,
      capacityMbps: mbps(link[index]!.capacityBytes),
      linkMbps: mbps(step.deliveredBytes),
      queueBytes: link[index]!.queueBytes,
      queueDelayMs: step.longestWaitMs,
      droppedPackets: step.dropped,
      markedPackets: link[index]!.marked,
      randomlyLostPackets: link[index]!.lost,
    })),
    flows: flows.map(({ valueNames, steps: own }, index) => ({
      label: flowLabel(scenario.flows[index]!, index),
      valueNames,
      points: own.slice(0, -1).map(flowPoint),
    })),
    packets,
  };
}

/** Takes one run of an experiment again, in virtual time, and records it. If it fails, this gives the reason. */
export async function recordRun(
  evaluator: Evaluator,
  controller: Controller,
  { condition, run }: { condition: Condition; run: PlannedRun },
  settings: Pick<Evaluation, 'schedules' | 'seed' | 'controls'>,
): Promise<TimeSeries | string> {
  const [outcome] = await evaluator.evaluate(controller, {
    ...settings,
    backend: backends.virtual,
    experiments: [{ condition, runs: [run] }],
    recorded: true,
    stepMs: stepMsFor(run.scenario),
  });
  const recording = outcome?.recordings?.[0];
  return recording ? timeSeriesOf(recording, run.scenario) : `${outcome?.status}: ${outcome?.reason}`;
}
