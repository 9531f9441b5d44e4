import type { Schedule } from '../campaign/measurement.ts';
import { contentHash } from './hash.ts';

/** One direction of a path. */
export interface Link {
  /** The hash of the schedule that gives its capacity. */
  trace: string;
  queueBytes: number;
  /** The share of packets lost by chance, ahead of the queue. */
  randomLoss?: number;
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
  const link = (given: Link): Link => ({ ...given, randomLoss: given.randomLoss || undefined });
  const flows = scenario.flows.map((flow) => ({ ...flow, controller: controllerOf(flow), startS: flow.startS ?? 0 }));
  return contentHash({ ...scenario, down: link(scenario.down), up: link(upLinkOf(scenario)), flows });
}

export function controllerOf({ controller }: Flow): ControllerName {
  return controller ?? 'candidate';
}
