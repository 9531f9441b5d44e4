import type { Condition } from '../campaign/measurement.ts';
import type { OutcomeStatus } from '../campaign/outcome.ts';
import type { Played } from '../scenarios/played.ts';
import type { Scenario } from '../scenarios/scenario.ts';
import type { RecordingDetail } from './recording-detail.ts';

/** A scenario with its seed, and its traces at hand. */
export interface Run {
  scenario: Scenario;
  seed: number;
  schedules: Played;
  /** Its experiment's, for the names. */
  condition: Condition;
  /** Asks for a `Recording`, which only the virtual backend makes. */
  recorded?: boolean;
  /** The length of its steps; by default 100. */
  stepMs?: number;
}

export interface FlowResult {
  receivedBytes: number;
  elapsedUs: number;
  requests: number;
  medianLatencyUs: number;
  firstByteUs: number;
  /** Where flows share the link: the bytes received in each slice of time from the first byte on. */
  sliceBytes: number[];
  sliceMs: number;
  /** On the clock of `firstByteUs`. A backend of the user's own may leave out this and the rest. */
  startUs?: number;
  p90LatencyUs?: number;
  p99LatencyUs?: number;
  /** The longest that the client waited for a byte. */
  longestStallUs?: number;
  /** Stream data that the server sent again. */
  resentBytes?: number;
  /** When each end first lost its connection, on the clock of `firstByteUs`; 0 if it never did. */
  clientDisconnectedUs?: number;
  serverDisconnectedUs?: number;
}

/** The bottleneck's own count, toward the client. */
export interface LinkResult {
  /** The packets that got past random and bursty loss. */
  arrived: number;
  /** By the policer, the queue or its AQM. */
  dropped: number;
  deliveredBytes: number;
  /** Until the run stopped. */
  capacityBytes: number;
  /** Until the scenario's end. The evaluator adds it to a run that may have stopped before. */
  scenarioCapacityBytes?: number;
  queueDelayP95Ms: number;
  /** By chance, alone or in bursts. A backend leaves out a count that it cannot take, here and below. */
  lost?: number;
  /** Delivered with an ECN mark. */
  marked?: number;
  /** The most that were sent in one millisecond. */
  largestBurstPackets?: number;
}

/** What the bottleneck did in one step of time, and the sender's window at its end. */
export interface Step {
  deliveredBytes: number;
  dropped: number;
  /** 0 until the handshake is done. */
  windowBytes: number;
  /** Null if nothing left the queue. */
  longestWaitMs: number | null;
}

/** A run from the trace's start. Its end cuts the last step short. */
export interface Recording {
  stepMs: number;
  steps: Step[];
  /** The built-in backend always gives it. */
  detail?: RecordingDetail;
}

export interface FinishedRun {
  status: 'ok';
  flows: FlowResult[];
  link: LinkResult;
  packets: number;
  recording?: Recording;
}

export interface FailedRun {
  status: Extract<OutcomeStatus, 'crashed' | 'hung' | 'invalid'>;
  reason: string;
}

export type RunResult = FinishedRun | FailedRun;

/** The host, not the candidate, spoiled a real-time run. It is thrown away and run again. */
export class Disturbed extends Error {
  override readonly name = 'Disturbed';
}
