import type { ControlName } from './source.ts';

/** One direction of a path. */
export interface Link {
  /** The hash of the schedule that gives its capacity. */
  trace: string;
  queueBytes: number;
  /** The share of packets lost by chance, ahead of the queue. */
  randomLoss?: number;
  /** Where in its trace the run begins. */
  traceOffsetS?: number;
  /** Times in which it delivers nothing, while its queue still fills. */
  outages?: { atS: number; forS: number }[];
  /** Drop-tail without it. */
  aqm?: 'codel' | 'fq_codel';
  /** The AQM marks packets in the place of dropping them, and both ends use ECN. */
  ecn?: boolean;
  /** Loses that share of the packets ahead of the queue, in bursts of that mean length. */
  burstLoss?: { share: number; meanPackets: number };
  /** A token bucket, full at first, that drops ahead of the queue. */
  policer?: { mbps: number; burstBytes: number };
  /** After the queue each packet waits from nothing up to this long, and none overtakes another. */
  jitterMs?: number;
  /** After the queue that share of the packets is late by so much. */
  reorder?: { share: number; delayMs: number };
  /** After the queue packets are released together at this interval. */
  lumpMs?: number;
}

/** `candidate` is the controller that is being measured. */
export type ControllerName = 'candidate' | ControlName;

/** A server and its client, with the same controller at both ends. */
export interface Flow {
  /** Only a label. */
  name?: string;
  /** A download, one request after another, or traffic that does not back off. */
  workload: 'bulk' | 'requests' | 'constant';
  /** Defaults to `candidate`. Constant traffic runs none. */
  controller?: ControllerName;
  startS?: number;
  /** Defaults to the scenario's. If that changes, this changes by as much. */
  rttMs?: number;
  /** For requests: the size of a response, which defaults to `smallResponseBytes`. */
  responseBytes?: number;
  /** For requests: each has a connection of its own. */
  freshConnections?: boolean;
  /** For requests: their period. Without it each follows the last at once. */
  everyS?: number;
  /** The client's flow-control window for each stream at first, which defaults to `defaultReceiveWindowBytes`. */
  receiveWindowBytes?: number;
  /** For constant traffic: its rate. */
  mbps?: number;
}

/** A path and the flows on it. It holds all that decides a run, besides the controllers' code and the seed. */
export interface Scenario {
  /** Each flow lasts this long less its `startS`. A download is timed from its first byte. */
  seconds: number;
  rttMs: number;
  /** The RTT from each of these times on, in order of time. */
  rttSteps?: { atS: number; rttMs: number }[];
  /** The hash of a schedule that holds the RTT in each millisecond. It begins at the offset of `down`. */
  rttTrace?: string;
  /** Toward the clients. */
  down: Link;
  /** Defaults to the trace and the queue of `down`, and nothing else of it. */
  up?: Link;
  flows: Flow[];
  /**
   * The later flows are only there to compete with the first, as in a campaign's runs for fairness. They start exactly
   * on time and last the whole of `seconds`, and the run may end with the first flow. No scenario file can ask for it.
   */
  rivals?: true;
}

export interface NamedScenario {
  name: string;
  /** What it tests. */
  description?: string;
  scenario: Scenario;
}
