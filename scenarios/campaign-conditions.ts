import { isAimedAt } from '../campaign/domains.ts';
import type { Condition, Schedule } from '../campaign/measurement.ts';
import type { CampaignConfig } from '../campaign/schema.ts';
import type { Setup } from '../campaign/setup.ts';
import { holdOut } from '../traces/hold-out.ts';
import { advisingKeys } from '../traces/key-advice.ts';
import { loadTraceSet } from '../traces/load.ts';
import type { Warn } from '../traces/trace-file.ts';
import { conditionsAcross, queueSizes, schedulesOf } from './conditions.ts';

export interface CampaignConditions extends Pick<Setup, 'conditions' | 'heldOut' | 'notes'> {
  schedules: Map<string, Schedule>;
}

const defaultHoldOut = 0.2;

/** Reads a campaign's traces, and divides their conditions between the search and the verification. */
export function readCampaignConditions(config: CampaignConfig, warn: Warn): CampaignConditions {
  const { seed, network, verify } = config;
  const sets = config.traces.map((set) => ({
    set,
    traces: advisingKeys(warn, (warnInKeys) => loadTraceSet(set, seed, warnInKeys)),
  }));
  const aimedAt = sets.flatMap(({ set, traces }) => (isAimedAt(config, set.domain) ? traces : []));
  const { heldOut, notes } = holdOut(aimedAt, verify.holdOut ?? (verify.finalists > 0 ? defaultHoldOut : 0), seed);
  const conditionsWhere = (held: boolean): Condition[] =>
    sets.flatMap(({ set, traces }) => {
      const chosen = traces.filter((trace) => heldOut.has(trace) === held);
      return conditionsAcross(chosen, network, (rttMs) => queueSizes(traces, rttMs, network.queues, set.bdpBytes));
    });
  const schedules = schedulesOf(sets.flatMap(({ traces }) => traces));
  return { conditions: conditionsWhere(false), heldOut: conditionsWhere(true), notes, schedules };
}
