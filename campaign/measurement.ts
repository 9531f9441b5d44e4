import type { Terms } from './readings.ts';
import type { NamedScenario } from './scenario.ts';

/** A link's capacity over time, repeated at its end: the chances to deliver 1,504 bytes in each millisecond. */
export type Schedule = Uint16Array;

/** A scenario as a campaign searches on it. Its name is the template's, and so names no trace. */
export interface SearchedScenario extends NamedScenario {
  /** Of the down link. */
  meanMbps: number;
  /** How many runs make one measurement. */
  runs: number;
  terms: Terms;
}

/** A trace, a round-trip time, a queue size and perhaps random loss; or a scenario, whose down link has those. */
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
  /** What runs in the place of the campaign's `load`. */
  searched?: SearchedScenario;
}
