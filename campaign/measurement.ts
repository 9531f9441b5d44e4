/** A link's capacity over time, repeated at its end: the chances to deliver 1,504 bytes in each millisecond. */
export type Schedule = Uint16Array;

/** A trace, a round-trip time, a queue size and perhaps random loss. */
export interface Condition {
  /** The trace's name: its file's, without folder or extension. */
  trace: string;
  domain: string;
  /** Traces with the same recording are not independent, so they are held out together. */
  recording: string;
  /** Identifies the trace's schedule by content. */
  scheduleHash: string;
  rttMs: number;
  queueBytes: number;
  /** The share of packets toward the client that is lost by chance. Absent for none. */
  randomLoss?: number;
}

/** `silent` ran but delivered nothing; `invalid` broke a rule of the measurement; `skipped` follows a hang. */
export type MeasurementStatus = 'ok' | 'silent' | 'crashed' | 'hung' | 'invalid' | 'skipped';

/** One candidate on one condition. Every backend returns this record. */
export interface Measurement {
  status: MeasurementStatus;
  reason: string | null;
  /** The mean over the downloads. */
  throughputKbps: number;
  /** The median over the requests; null when none finished. */
  latencyMs: number | null;
  /** The share of the downloads' packets that the bottleneck dropped. */
  lossRate: number | null;
  /** The share of the link's capacity that the downloads' packets took. */
  linkUse: number | null;
  queueDelayP95Ms: number | null;
  /** The part of its fair share that a Cubic flow beside it went without. Null unless the utility asks for it. */
  cubicHarm: number | null;
  /** Packets emulated: a cost that is the same on every machine. */
  packets: number;
}

/** Delivering nothing is only a bad score. Any other status but `ok` means code that nobody can ship. */
export function ran({ status }: Measurement): boolean {
  return status === 'ok' || status === 'silent';
}
