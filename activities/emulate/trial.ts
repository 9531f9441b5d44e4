import { createHash } from 'node:crypto';
import type { Condition } from '../../campaign/measurement.ts';
import type { BackendName } from '../../campaign/schema.ts';
import type { Phase, Task } from '../../campaign/work.ts';
import { deriveSeed } from '../../statistics/random.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';

/** The settings under which measurements can be compared. Those of different trials never mix. */
export interface Trial {
  key: string;
  backend: BackendName;
  seed: number;
}

/** About three seconds of work, so that Temporal's cost is small and the cores finish together. */
const conditionsPerPart = 64;

/** Screening, confirming, reporting and verifying each have seeds of their own, the same for every candidate. */
export function trialOf(
  campaign: Campaign,
  { phase, replicate, series }: Pick<Task, 'phase' | 'replicate' | 'series'>,
): Trial {
  const { config } = campaign;
  const purpose = ['baseline', 'pilot', 'screen'].includes(phase) ? 'search' : phase;
  const searching = ['search', 'confirm', 'report', 'audit'].includes(purpose);
  const backend = searching ? 'virtual' : config.verify.backend;
  // A verification takes nothing from another, since its runs must be shuffled together.
  const seed = deriveSeed(config.seed, purpose, replicate, ...(searching ? [] : [campaign.name, series]));
  const settings = [controlsOf(campaign).toolchainId, backend, config.load, seed];
  return { key: createHash('sha256').update(JSON.stringify(settings)).digest('hex').slice(0, 12), backend, seed };
}

export function usableConditions({ conditions, setAside }: Campaign): Condition[] {
  const silent = new Set(setAside);
  return conditions.filter((_, index) => !silent.has(index));
}

/** With nothing held out, verification falls back on the search's conditions, and its result says so. */
export function verifyConditions(campaign: Campaign): Condition[] {
  return campaign.heldOut.length > 0 ? campaign.heldOut : usableConditions(campaign);
}

/** All the conditions of a phase of the search. */
export function conditionsOfPhase(campaign: Campaign, phase: Phase): Condition[] {
  if (phase === 'baseline') return campaign.conditions;
  const usable = usableConditions(campaign);
  return phase === 'screen' ? (campaign.screening?.conditions ?? []).flatMap((index) => usable[index] ?? []) : usable;
}

/** Screening is never split, so that a batch can name its tasks without asking. */
function partCount(campaign: Campaign, phase: Phase): number {
  return phase === 'screen' ? 1 : Math.ceil(conditionsOfPhase(campaign, phase).length / conditionsPerPart);
}

/** Parts take turns through the list, so that each has its share of the fast links. */
export function conditionsOfTask(campaign: Campaign, { phase, part }: Task): Condition[] {
  const parts = partCount(campaign, phase);
  const all = conditionsOfPhase(campaign, phase);
  return all.filter((_, index) => index % parts === part);
}

/** The tasks that measure these controllers on all of a phase's conditions. */
export function tasksFor(campaign: Campaign, phase: Phase, subjects: string[], replicates = 1): Task[] {
  const parts = partCount(campaign, phase);
  return subjects.flatMap((subject) =>
    Array.from({ length: replicates * parts }, (_, index) => {
      return {
        campaign: campaign.name,
        phase,
        subject,
        replicate: Math.floor(index / parts),
        part: index % parts,
        series: 0,
      };
    }),
  );
}
