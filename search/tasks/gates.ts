import type { Task } from '../../campaign/work.ts';
import { compareControllers } from '../../evaluation/compare/compare-controllers.ts';
import { glance } from '../../evaluation/compare/glance.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { getHeat } from '../../store/heats.ts';
import { breachesAt, gatesOf } from '../requirements/gates.ts';
import { againstStock, type Judgement, type Judging, scenarioSettings } from './against-stock.ts';

/** A few runs on the gates of the task's heat. */
export async function glanceAtGates(judging: Judging, campaign: Campaign, task: Task): Promise<Judgement> {
  const all = await gatesOf(judging.db, campaign);
  const gates = (await getHeat(judging.db, campaign.name, task.series)).map((index) => all[index]!);
  const { contestants, cache } = await againstStock(judging, campaign, task);
  const settings = { ...(await scenarioSettings(judging, campaign, task, gates)), cache };
  const scenarios = await glance(judging.evaluator, contestants, gates, settings);
  return {
    result: { breaches: breachesAt(gates, scenarios) },
    evaluations: gates.length,
    save: (change) => cache.save(change),
  };
}

/** What `compare` does, on the gates that joined in the round that is the task's part. */
export async function compareOnGates(judging: Judging, campaign: Campaign, task: Task): Promise<Judgement> {
  const gates = (await gatesOf(judging.db, campaign)).filter(({ round }) => round === task.part);
  const { contestants, cache } = await againstStock(judging, campaign, task);
  const { schedules, ...settings } = await scenarioSettings(judging, campaign, task, gates);
  const { scenarios } = await compareControllers(
    judging.evaluator,
    contestants,
    { scenarios: gates, schedules },
    { ...settings, backend: 'virtual', cache },
  );
  return {
    result: { breaches: breachesAt(gates, scenarios) },
    evaluations: gates.length,
    save: (change) => cache.save(change),
  };
}
