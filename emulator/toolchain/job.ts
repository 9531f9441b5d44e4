import { type Flow, type Scenario, smallResponseBytes } from '../../scenarios/scenario.ts';
import { pathKeys } from './path-keys.ts';

export interface JobSettings {
  seed: number;
  cpuLimitS: number;
  recorded?: boolean;
  stepMs?: number;
}

type Keys = Record<string, string | number>;

// The limits are those of emulator/load/job.h.
const maxFlows = 16;
const maxSeconds = 600;

const words = (prefix: string, keys: Keys): string[] =>
  Object.entries(keys).map(([key, value]) => `${prefix}${key}=${value}`);

function flowKeys(flow: Flow): Keys {
  const { workload, startS = 0, rttMs, responseBytes = smallResponseBytes, freshConnections, everyS, mbps } = flow;
  return {
    workload,
    startMs: Math.round(startS * 1000),
    ...(rttMs && { rttMs }),
    ...(workload === 'requests' && { responseBytes }),
    ...(freshConnections && { freshConnections: 1 }),
    ...(everyS && { everyMs: Math.round(everyS * 1000) }),
    ...(flow.receiveWindowBytes && { receiveWindowBytes: flow.receiveWindowBytes }),
    ...(mbps && { rateKbps: Math.round(mbps * 1000) }),
  };
}

/** A run of a scenario as the emulator's programs read it. */
export function jobText(scenario: Scenario, { seed, cpuLimitS, recorded = false, stepMs }: JobSettings): string {
  const { seconds, rttMs, flows, rivals = false } = scenario;
  return [
    ...words('', {
      seconds,
      rttMs,
      seed,
      cpuLimitS,
      recorded: Number(recorded),
      ...(stepMs && { stepMs }),
      rivals: Number(rivals),
    }),
    ...words('', pathKeys(scenario)),
    ...flows.flatMap((flow, index) => words(`flow${index}.`, flowKeys(flow))),
  ].join(' ');
}

/** Why the emulator's programs cannot run a scenario, if they cannot. */
export function jobRefusal({ seconds, flows }: Scenario): string | undefined {
  if (seconds > maxSeconds) return `a run lasts at most ${maxSeconds} s, not ${seconds}`;
  return flows.length > maxFlows ? `at most ${maxFlows} flows can share a link, not ${flows.length}` : undefined;
}
