import type { Schedule } from '../campaign/measurement.ts';
import type { ControllerName, Flow, Link, NamedScenario, Scenario } from '../campaign/scenario.ts';
import { contentHash } from './hash.ts';

export type { ControllerName, Flow, Link, NamedScenario, Scenario };

export const smallResponseBytes = 4000;
/** MsQuic's own. */
export const defaultReceiveWindowBytes = 65_536;

/** Scenarios with the schedules that they name. */
export interface ScenarioSet {
  scenarios: NamedScenario[];
  schedules: Map<string, Schedule>;
}

export function upLinkOf({ down, up }: Scenario): Link {
  return up ?? { trace: down.trace, queueBytes: down.queueBytes };
}

/** The hashes of the schedules that it plays. */
export function tracesOf({ down, up, rttTrace }: Scenario): string[] {
  return [down.trace, up?.trace, rttTrace].filter((hash) => hash !== undefined);
}

/** Covers every field but a flow's name, also a later one. A default hashes the same whether or not it is written out. */
export function scenarioHash(scenario: Scenario): string {
  const { rivals, ...rest } = scenario;
  const flows = scenario.flows.map((flow) => ({
    ...inUse(flow),
    name: undefined,
    controller: controllerOf(flow),
    startS: flow.startS ?? 0,
    responseBytes: flow.responseBytes === smallResponseBytes ? undefined : flow.responseBytes,
    receiveWindowBytes: flow.receiveWindowBytes === defaultReceiveWindowBytes ? undefined : flow.receiveWindowBytes,
  }));
  // Stores know a run with rivals by a hash that does not mention them, so it is the others that are marked.
  const peers = (flows.length > 1 && !rivals) || undefined;
  return contentHash({ ...inUse(rest), down: inUse(scenario.down), up: inUse(upLinkOf(scenario)), flows, peers });
}

/** Leaves out the keys that are 0, false or an empty list. */
function inUse(keys: Scenario | Link | Flow): object {
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => (Array.isArray(value) ? value.length : value)));
}

export function durationMs({ seconds, rivals }: Scenario, { startS = 0 }: Flow): number {
  return seconds * 1000 - (rivals ? 0 : Math.round(startS * 1000));
}

export function controllerOf({ controller }: Flow): ControllerName {
  return controller ?? 'candidate';
}

export const runsCandidate = (flow: Flow): boolean =>
  flow.workload !== 'constant' && controllerOf(flow) === 'candidate';

/** Such as `1 video` or `2 bulk (cubic)`. People count flows from 1. */
export function flowLabel(flow: Pick<Flow, 'name' | 'workload' | 'controller'>, index: number): string {
  return `${index + 1} ${flow.name ?? flow.workload}${controllerOf(flow) === 'candidate' ? '' : ` (${flow.controller})`}`;
}
