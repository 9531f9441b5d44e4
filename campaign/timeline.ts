/** One download over time. Each list has a figure for each step. */
export interface Timeline {
  stepMs: number;
  capacityMbps: number[];
  /** What left the bottleneck, headers included. */
  throughputMbps: number[];
  /** The sender's congestion window at the step's end. */
  windowBytes: number[];
  /** The longest wait in the bottleneck's queue; null in a step in which nothing left it. */
  queueDelayMs: (number | null)[];
  lostPackets: number[];
}
