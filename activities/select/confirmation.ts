import { confirmCount, reportCount, stockReplicates } from '../../campaign/setup.ts';
import type { Task } from '../../campaign/work.ts';
import { type Campaign, controlsOf, updateCampaign } from '../../store/campaigns.ts';
import { candidatesOfRound, leaders } from '../../store/candidates.ts';
import type { Database } from '../../store/tables.ts';
import { addTasks, pendingTasks, tasksOf } from '../../store/tasks.ts';
import { tasksFor } from '../emulate/trial.ts';
import { scoreOf } from './scores.ts';
import { estimateScreened } from './screening.ts';
import { scoreCandidates, searchYardstick } from './search-yardstick.ts';

function withStock(campaign: Campaign, phase: 'confirm' | 'report', ids: string[]): Task[] {
  if (ids.length === 0) return [];
  return [
    ...tasksFor(campaign, phase, [controlsOf(campaign).stockId], stockReplicates),
    ...tasksFor(campaign, phase, ids),
  ];
}

/** The round's top R by estimate. One that fails later keeps its place, so a restart picks the same R. */
export async function queueConfirmation(db: Database, campaign: Campaign, round: number): Promise<void> {
  await estimateScreened(db, campaign, round);
  const shortlist = (await candidatesOfRound(db, campaign.name, round))
    .flatMap(({ id, estimate }) => (estimate === null ? [] : [{ id, estimate }]))
    .sort((a, b) => b.estimate - a.estimate)
    .slice(0, confirmCount(campaign.config));
  await addTasks(
    db,
    withStock(
      campaign,
      'confirm',
      shortlist.map(({ id }) => id),
    ),
  );
  await updateCampaign(db, campaign.name, { stage: 'confirm' });
}

export async function rankConfirmed(db: Database, campaign: Campaign, round: number): Promise<void> {
  const queued = new Set((await tasksOf(db, campaign.name, ['confirm'])).map(({ subject }) => subject));
  const candidates = await candidatesOfRound(db, campaign.name, round);
  const ids = candidates.filter(({ id, confirmed }) => queued.has(id) && confirmed === null).map(({ id }) => id);
  const yardstick = await searchYardstick(db, campaign, 'confirm');
  await scoreCandidates(db, yardstick, ids, (measured) => ({ confirmed: scoreOf(yardstick, measured).utility }));
}

/**
 * Gives each leader its reported figure, from seeds that chose nothing, and an audit if it may become a finalist.
 * True while there is more to measure: a leader that fails makes room for the next.
 */
export async function queueLeaders(db: Database, campaign: Campaign): Promise<boolean> {
  const top = await leaders(db, campaign.name, 'confirmed', reportCount(campaign.config));
  const ids = top.filter(({ reported }) => reported === null).map(({ id }) => id);
  const audits = (campaign.config.verify.finalists > 0 ? ids : []).map((subject): Task => {
    return { campaign: campaign.name, phase: 'audit', subject, replicate: 0, part: 0, series: 0 };
  });
  await addTasks(db, [...audits, ...withStock(campaign, 'report', ids)]);
  if ((await pendingTasks(db, campaign.name, ['audit', 'report'], 1)).length > 0) {
    await updateCampaign(db, campaign.name, { stage: 'measure the leaders afresh' });
    return true;
  }
  const yardstick = await searchYardstick(db, campaign, 'report');
  await scoreCandidates(db, yardstick, ids, (measured) => ({ reported: JSON.stringify(scoreOf(yardstick, measured)) }));
  return false;
}
