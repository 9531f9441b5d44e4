import { weightsOf } from '../campaign/domains.ts';
import { screeners } from '../statistics/screeners/index.ts';
import type { Contest, Estimator } from '../statistics/screeners/screener.ts';
import type { Campaign } from '../store/campaigns.ts';
import { addHeat } from '../store/heats.ts';
import type { Database } from '../store/tables.ts';
import { addTasks, hasPending } from '../store/tasks.ts';
import { scopeOf, tasksFor } from './scope.ts';
import { searchBaseline, utilityRows } from './search-baseline.ts';

/** `pilots` were measured on the seeds of the search, and `earlier` on those of the confirmation. */
export async function contestOf(
  db: Database,
  campaign: Campaign,
  { pilots, earlier, places }: { pilots: string[]; earlier: string[]; places: number },
): Promise<Contest> {
  const search = await searchBaseline(db, campaign, 'pilot');
  const earlierRows = await utilityRows(db, await searchBaseline(db, campaign, 'confirm'), earlier);
  return {
    pilots: (await utilityRows(db, search, pilots)).filter((row) => row !== null),
    earlier: earlierRows.filter((row) => row !== null),
    weights: weightsOf(campaign.config.utility.domains, search.conditions),
    conditionsEach: campaign.config.screening.conditions,
    places,
  };
}

/** The heat that takes every entrant, which is known before they are. */
export async function openingHeat(db: Database, campaign: Campaign, contest: Contest): Promise<number> {
  const first = screeners[campaign.config.screening.method](contest, 0, []).next();
  if (first.done) throw new Error(`The screening method ${campaign.config.screening.method} asked for no heat.`);
  return addHeat(db, campaign.name, first.value.conditions);
}

export interface Field {
  ids: string[];
  /** Those of `ids` that are measured on all conditions. */
  pilots: string[];
}

/**
 * Replays the screening from its start on what the store has, so that it needs no state of its own. At the first heat
 * that is not measured, it queues that heat and gives undefined. The estimates are for all of `ids`, pilots too.
 */
export async function replayHeats(
  db: Database,
  campaign: Campaign,
  contest: Contest,
  { ids, pilots: pilotIds }: Field,
): Promise<Estimator | undefined> {
  const pilots = ids.filter((id) => pilotIds.includes(id));
  const entrants = ids.filter((id) => !pilotIds.includes(id));
  const pilotRows = await utilityRows(db, await searchBaseline(db, campaign, 'pilot'), pilots);
  const rivals = meansUnder(contest.weights, pilotRows).filter((mean) => mean !== null);
  const screening = screeners[campaign.config.screening.method](contest, entrants.length, rivals);
  let step = screening.next();
  while (!step.done) {
    const scope = await scopeOf(db, campaign, 'screen', await addHeat(db, campaign.name, step.value.conditions));
    const running = step.value.entrants.flatMap((entrant) => entrants[entrant] ?? []);
    await addTasks(db, tasksFor(campaign, scope, running));
    if (await hasPending(db, campaign.name, ['screen'], scope.series)) return undefined;
    step = screening.next(await utilityRows(db, await searchBaseline(db, campaign, scope), running));
  }
  const estimator = step.value;
  const places = new Map([...pilots, ...entrants].map((id, place) => [id, place]));
  return (weights) => {
    const estimates = [...meansUnder(weights, pilotRows), ...estimator(weights)];
    return ids.map((id) => estimates[places.get(id) ?? -1] ?? null);
  };
}

/** The ids of the highest scores. Of equal ones the earlier goes first. */
export function topOf(ids: string[], scores: (number | null)[], count: number): string[] {
  return ids
    .flatMap((id, index) => (typeof scores[index] === 'number' ? [{ id, score: scores[index] }] : []))
    .sort((a, b) => b.score - a.score)
    .slice(0, count)
    .map(({ id }) => id);
}

function meansUnder(weights: number[], rows: (number[] | null)[]): (number | null)[] {
  return rows.map((row) => row && row.reduce((sum, value, index) => sum + value * (weights[index] ?? 0), 0));
}
