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
