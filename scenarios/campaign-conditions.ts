import type { Condition, Schedule } from '../campaign/measurement.ts';
import { isWatched } from '../campaign/requirements.ts';
import { scenarioEntriesOf } from '../campaign/scenario-entries.ts';
import type { CampaignConfig } from '../campaign/schema.ts';
import type { Setup } from '../campaign/setup.ts';
import { holdOut } from '../traces/hold-out.ts';
import { advisingKeys } from '../traces/key-advice.ts';
import { loadTraceSet } from '../traces/load.ts';
import type { Warn } from '../traces/trace-file.ts';
import { conditionsAcross, queueSizes, schedulesOf } from './conditions.ts';
import { ScenarioDomain } from './templates/entry.ts';

export interface CampaignConditions extends Pick<Setup, 'conditions' | 'heldOut' | 'notes'> {
  schedules: Map<string, Schedule>;
}

const defaultHoldOut = 0.2;

/** Reads a campaign's traces and scenarios, and divides their conditions between the search and the verification. */
export function readCampaignConditions(config: CampaignConfig, warn: Warn): CampaignConditions {
  const { seed, network, verify } = config;
  const sets = config.traces.map((set) => ({
    set,
    traces: advisingKeys(warn, (warnInKeys) => loadTraceSet(set, seed, warnInKeys)),
  }));
  const entries = scenarioEntriesOf(config).map((entry, index) => new ScenarioDomain(config, entry, index, warn));
  const all = [...sets, ...entries].flatMap(({ traces }) => traces);
  const share = verify.holdOut ?? (verify.finalists > 0 ? defaultHoldOut : 0);
  const { heldOut, notes } = holdOut(
    all.filter(({ domain }) => isWatched(config, domain)),
    share,
    seed,
  );
  const conditionsWhere = (held: boolean): Condition[] => [
    ...sets.flatMap(({ set, traces }) => {
      const chosen = traces.filter((trace) => heldOut.has(trace) === held);
      return conditionsAcross(chosen, network, (rttMs) => queueSizes(traces, rttMs, network.queues, set.bdpBytes));
    }),
    ...entries.flatMap((entry) => [
      ...entry.conditions((trace) => (trace !== undefined && heldOut.has(trace)) === held),
      ...(held && isWatched(config, entry.domain) ? entry.neighbours(share) : []),
    ]),
  ];
  const [conditions, held] = [conditionsWhere(false), conditionsWhere(true)];
  const played = entries.flatMap((entry) => entry.schedulesOf([...conditions, ...held]));
  return { conditions, heldOut: held, notes, schedules: new Map([...schedulesOf(all), ...played]) };
}
