import { type Breach, limitsOf } from '../../campaign/requirements.ts';
import type { Task } from '../../campaign/work.ts';
import { limitAppliesTo, limitBreaches } from '../../evaluation/limits.ts';
import { seededRandom, shuffled } from '../../statistics/random.ts';
import { ascending } from '../../statistics/vectors.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { addHeat } from '../../store/heats.ts';
import type { Database } from '../../store/tables.ts';
import { addTasks, hasPending, resultsOf } from '../../store/tasks.ts';
import { scopeOf, tasksFor, usableConditions } from '../scope.ts';
import { measuredOn } from '../scores.ts';
import { searchBaseline } from '../search-baseline.ts';
import { gatesOf } from './gates.ts';
import { limitCases } from './limit-cases.ts';

/** A part of the requirements, as indexes of gates and of the conditions that limits are read on. */
export interface Checks {
  gates: number[];
  conditions: number[];
}

/** The breaches that a quick check saw, by candidate. */
export type Checked = Map<string, Breach[]>;

/** For each limit, the conditions that it applies to, in an order that the seed fixes. */
export function conditionsByLimit(campaign: Campaign): number[][] {
  const conditions = usableConditions(campaign);
  const order = shuffled([...conditions.keys()], seededRandom(campaign.config.seed, 'limits'));
  return limitsOf(campaign.config).map((limit) => order.filter((index) => limitAppliesTo(limit, conditions[index]!)));
}

/** Every gate, and up to so many conditions of each limit. */
export async function broadChecks(db: Database, campaign: Campaign, conditionsEach: number): Promise<Checks> {
  const conditions = conditionsByLimit(campaign).flatMap((own) => own.slice(0, conditionsEach));
  return { gates: [...(await gatesOf(db, campaign)).keys()], conditions };
}

/** Takes a few runs of each candidate on the checks, on the seeds of the screening. Undefined until they are taken. */
export async function checkQuickly(
  db: Database,
  campaign: Campaign,
  checks: Checks,
  ids: string[],
): Promise<Checked | undefined> {
  const { name, config } = campaign;
  const series = await addHeat(db, name, ascending(checks.gates));
  const glances = (checks.gates.length > 0 ? ids : []).map((subject): Task => {
    return { campaign: name, phase: 'glance', subject, replicate: 0, part: 0, series };
  });
  const scope = await scopeOf(db, campaign, 'screen', await addHeat(db, name, ascending(checks.conditions)));
  await addTasks(db, [...glances, ...tasksFor(campaign, scope, ids)]);
  if ((await hasPending(db, name, ['glance'], series)) || (await hasPending(db, name, ['screen'], scope.series)))
    return undefined;

  const results = (await resultsOf(db, name, 'glance', ids)).filter((task) => task.series === series);
  const [baseline, all] = [await searchBaseline(db, campaign, scope), usableConditions(campaign)];
  const checked: Checked = new Map();
  for (const id of ids) {
    const measured = await measuredOn(db, baseline, id);
    const { breaches = [] } = results.find(({ subject }) => subject === id)?.result ?? {};
    checked.set(id, [...limitBreaches(limitsOf(config), limitCases(baseline, measured, all)), ...breaches]);
  }
  return checked;
}
