import type { Scenario } from '../../scenarios/scenario.ts';
import { pathKeys } from './path-keys.ts';

export interface JobSettings {
  seed: number;
  cpuLimitS: number;
  recorded?: boolean;
}

type Keys = Record<string, string | number>;

// The limits are those of emulator/load/job.h.
const maxFlows = 2;
const maxSeconds = 60;

const words = (prefix: string, keys: Keys): string[] =>
  Object.entries(keys).map(([key, value]) => `${prefix}${key}=${value}`);

/** A run of a scenario as the emulator's programs read it. */
export function jobText(scenario: Scenario, { seed, cpuLimitS, recorded = false }: JobSettings): string {
  const { seconds, rttMs, flows } = scenario;
  return [
    ...words('', { seconds, rttMs, seed, cpuLimitS, recorded: Number(recorded) }),
    ...words('', pathKeys(scenario)),
    ...flows.flatMap(({ workload, startS = 0 }, index) =>
      words(`flow${index}.`, { workload, startMs: Math.round(startS * 1000) }),
    ),
  ].join(' ');
}

/** Why the emulator's programs cannot run a scenario, if they cannot. */
export function jobRefusal({ seconds, flows }: Scenario): string | undefined {
  if (seconds > maxSeconds) return `a run lasts at most ${maxSeconds} s, not ${seconds}`;
  if (flows.length > maxFlows) return `at most ${maxFlows} flows can share a link, not ${flows.length}`;
  const sharesWithRequests = flows.length > 1 && flows.some(({ workload }) => workload !== 'bulk');
  return sharesWithRequests ? 'only downloads can share a link' : undefined;
}
