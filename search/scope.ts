import type { Condition } from '../campaign/measurement.ts';
import { isWatched } from '../campaign/requirements.ts';
import type { Phase, Task } from '../campaign/work.ts';
import type { Campaign } from '../store/campaigns.ts';
import { getHeat } from '../store/heats.ts';
import type { Database } from '../store/tables.ts';

/** What a controller is measured on in one step of the search. */
export interface Scope extends Pick<Task, 'phase' | 'series'> {
  conditions: Condition[];
}

/** About three seconds of work, so that Temporal's cost is small and the cores finish together. */
const conditionsPerPart = 64;

export function usableConditions({ conditions, setAside }: Campaign): Condition[] {
  const silent = new Set(setAside);
  return conditions.filter((_, index) => !silent.has(index));
}

/** With nothing held out, verification falls back on the search's conditions, and its result says so. */
export function verifyConditions(campaign: Campaign): Condition[] {
  if (campaign.heldOut.length > 0) return campaign.heldOut;
  return usableConditions(campaign).filter(({ domain }) => isWatched(campaign.config, domain));
}

export function wholeScope(campaign: Campaign, phase: Phase): Scope {
  return { phase, series: 0, conditions: phase === 'baseline' ? campaign.conditions : usableConditions(campaign) };
}

/** A heat's conditions, or all of them for the series 0. */
export async function scopeOf(db: Database, campaign: Campaign, phase: Phase, series: number): Promise<Scope> {
  const whole = wholeScope(campaign, phase);
  if (series === 0) return whole;
  const heat = await getHeat(db, campaign.name, series);
  return { phase, series, conditions: heat.flatMap((index) => whole.conditions[index] ?? []) };
}

function partCount({ conditions }: Scope): number {
  return Math.ceil(conditions.length / conditionsPerPart);
}

/** Parts take turns through the list, so that each has its share of the fast links. */
export async function conditionsOfTask(db: Database, campaign: Campaign, task: Task): Promise<Condition[]> {
  const scope = await scopeOf(db, campaign, task.phase, task.series);
  return scope.conditions.filter((_, index) => index % partCount(scope) === task.part);
}

/** The tasks that measure these controllers on all of a scope's conditions. */
export function tasksFor(campaign: Campaign, scope: Scope, subjects: string[], replicates = 1): Task[] {
  const { phase, series } = scope;
  const parts = partCount(scope);
  return subjects.flatMap((subject) =>
    Array.from({ length: replicates * parts }, (_, index) => {
      return {
        campaign: campaign.name,
        phase,
        subject,
        replicate: Math.floor(index / parts),
        part: index % parts,
        series,
      };
    }),
  );
}
