import { rivalIds } from '../campaign/setup.ts';
import type { Task } from '../campaign/work.ts';
import { type Campaign, controlsOf, updateCampaign } from '../store/campaigns.ts';
import { featuredEntries } from '../store/featured.ts';
import type { Database } from '../store/tables.ts';
import { addTasks, hasPending } from '../store/tasks.ts';
import { withStock } from './confirmation.ts';
import { scoreOf } from './scores.ts';
import { fullyMeasured, scoreCandidates, searchBaseline } from './search-baseline.ts';

/** Only a campaign that verifies has audits. */
export function auditsOf({ name, config }: Campaign, ids: string[]): Task[] {
  return (config.verify.finalists > 0 ? ids : []).map((subject) => {
    return { campaign: name, phase: 'audit', subject, replicate: 0, part: 0, series: 0 };
  });
}

/**
 * Gives each control and each featured candidate its reported figure, from seeds that chose nothing, and audits those that
 * may become finalists. True while there is more to measure: one that fails makes room for the next.
 */
export async function queueLeaders(db: Database, campaign: Campaign): Promise<boolean> {
  const { name } = campaign;
  const { leaders, rounds, proposers, domains } = await featuredEntries(db, campaign);
  const featured = [...leaders, ...rounds, ...proposers, ...domains.map(({ best }) => best)];
  const ids = [...new Set(featured.flatMap((entry) => (entry && entry.reported === null ? entry.id : [])))];
  if (leaders.length === 0) return false;
  const audits = auditsOf(
    campaign,
    leaders.map(({ id }) => id),
  );
  const controls = controlsOf(campaign);
  await addTasks(db, [...audits, ...withStock(campaign, 'report', [...new Set([...ids, ...rivalIds(controls)])])]);
  if (await hasPending(db, name, ['audit', 'report'])) {
    await updateCampaign(db, name, { progress: 'measure the leaders afresh' });
    return true;
  }
  const baseline = await searchBaseline(db, campaign, 'report');
  for (const [control, id] of Object.entries({ repaired: controls.repairedId, cubic: controls.cubicId })) {
    const measured = id && (await fullyMeasured(db, baseline, id));
    if (measured) await updateCampaign(db, name, { [control]: scoreOf(baseline, measured) });
  }
  await scoreCandidates(db, baseline, ids, (measured) => ({ reported: scoreOf(baseline, measured) }));
  return false;
}
