/** What kept a sender from sending. `application` means that it had no data, or a full send buffer. */
export type Blocker = 'window' | 'pacing' | 'flowControl' | 'application';

/** What a flow did in one step of time, and its server's state at the end. That is 0 while there is no connection. */
export interface FlowStep {
  receivedBytes: number;
  sentBytes: number;
  /** Those that the server declared lost. */
  lostPackets: number;
  windowBytes: number;
  inFlightBytes: number;
  latestRttUs: number;
  smoothedRttUs: number;
  minRttUs: number;
  blockedMs: Record<Blocker, number>;
  /** The latest for each of `valueNames` so far; null if it is not finite. */
  values: (number | null)[];
}

/** What a recording has beyond its steps. `link` and each flow have an entry for each of those. */
export interface RecordingDetail {
  link: { capacityBytes: number; queueBytes: number; marked: number; lost: number }[];
  /** `valueNames` are those that the server's controller gave to CCFORGE_RECORD. */
  flows: { valueNames: string[]; steps: FlowStep[] }[];
  /** The first packets that the servers sent or declared lost after their handshakes. */
  packets: [flow: number, timeUs: number, packetNumber: number, bytes: number, lost: 0 | 1][];
}
