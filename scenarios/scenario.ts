import type { Schedule } from '../campaign/measurement.ts';
import { contentHash } from './hash.ts';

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
export type ControllerName = 'candidate' | 'stock' | 'cubic';

/** One connection, with the same controller at both of its ends. */
export interface Flow {
  /** A download, or one small request after another. */
  workload: 'bulk' | 'requests';
  /** Defaults to `candidate`. */
  controller?: ControllerName;
  startS?: number;
}

/** A path and the flows on it. It holds all that decides a run, besides the controllers' code and the seed. */
export interface Scenario {
  /** A download is timed from its first byte. */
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
}

export interface NamedScenario {
  name: string;
  scenario: Scenario;
}

/** Scenarios with the schedules that they name. */
export interface ScenarioSet {
  scenarios: NamedScenario[];
  schedules: Map<string, Schedule>;
}

export function upLinkOf({ down, up }: Scenario): Link {
  return up ?? { trace: down.trace, queueBytes: down.queueBytes };
}

/** Covers every field, also one that is added later. A default hashes the same whether or not it is written out. */
export function scenarioHash(scenario: Scenario): string {
  const flows = scenario.flows.map((flow) => ({ ...flow, controller: controllerOf(flow), startS: flow.startS ?? 0 }));
  return contentHash({ ...inUse(scenario), down: inUse(scenario.down), up: inUse(upLinkOf(scenario)), flows });
}

/** Leaves out the keys that are 0, false or an empty list. */
function inUse(keys: Scenario | Link): object {
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => (Array.isArray(value) ? value.length : value)));
}

export function controllerOf({ controller }: Flow): ControllerName {
  return controller ?? 'candidate';
}
