import type { Condition, MeasurementStatus, Schedule } from '../../campaign/measurement.ts';

/** A condition with its trace at hand. */
export interface Link {
  condition: Condition;
  schedule: Schedule;
}

/** One connection's load on a link, or two connections' where a rival joins. */
export interface Run extends Link {
  kind: 'download' | 'requests';
  seconds: number;
  seed: number;
  rivalStartMs?: number;
}

export interface FlowResult {
  receivedBytes: number;
  elapsedUs: number;
  requests: number;
  medianLatencyUs: number;
  firstByteUs: number;
  /** With a rival: the bytes received in each slice of time from the first byte on. */
  sliceBytes: number[];
  sliceMs: number;
}

/** The bottleneck's own count, toward the client. */
export interface LinkResult {
  arrived: number;
  dropped: number;
  deliveredBytes: number;
  capacityBytes: number;
  queueDelayP95Ms: number;
}

export interface FinishedRun {
  status: 'ok';
  flows: FlowResult[];
  link: LinkResult;
  packets: number;
}

export interface FailedRun {
  status: Extract<MeasurementStatus, 'crashed' | 'hung' | 'invalid'>;
  reason: string;
}

export type RunResult = FinishedRun | FailedRun;

/** The host, not the candidate, spoiled a real-time run. It is thrown away and run again. */
export class Disturbed extends Error {
  override readonly name = 'Disturbed';
}
