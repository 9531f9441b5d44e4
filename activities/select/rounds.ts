import { repliesPerParent } from '../../campaign/plan.ts';
import { readsPrompt, strategyOf } from '../../campaign/strategy.ts';
import type { Slots } from '../../campaign/work.ts';
import { type Campaign, controlsOf, updateCampaign } from '../../store/campaigns.ts';
import { leaders } from '../../store/candidates.ts';
import { createRound, findRound, getRound, markRoundClosed } from '../../store/rounds.ts';
import type { Database } from '../../store/tables.ts';
import { unfinishedBatches } from './batches.ts';
import { writeFeedback } from './feedback/feedback.ts';
import { openScreening } from './screening.ts';

export interface RoundPlan {
  batches: Slots[];
  /** More batches wait than one history should hold. */
  more: boolean;
  needsPilots: boolean;
}

const maxBatchesInHistory = 300;

/** The confirmed leaders of all rounds so far, so the best is never lost; then the most promising of the rest. */
async function chooseParents(db: Database, campaign: Campaign): Promise<string[]> {
  const count = campaign.config.search.parents;
  const ranked = [
    ...(await leaders(db, campaign.name, 'confirmed', count)),
    ...(await leaders(db, campaign.name, 'estimate', count)),
  ];
  const parents = [...new Set(ranked.map(({ id }) => id))].slice(0, count);
  return parents.length > 0 ? parents : [controlsOf(campaign).stockId];
}

export async function openRound(db: Database, campaign: Campaign, round: number): Promise<RoundPlan> {
  const { name, config, savedReplies } = campaign;
  if (!(await findRound(db, name, round))) {
    const parents = await chooseParents(db, campaign);
    const slots =
      parents.length * repliesPerParent(savedReplies, round === 0 ? config.search.samples : config.search.variants);
    if (round > 0 && strategyOf(config).feedback && config.proposers.some(readsPrompt)) {
      await writeFeedback(db, campaign, round, parents);
    }
    await createRound(db, { campaign: name, round, parents, slots });
  }
  if (campaign.pilots) await openScreening(db, campaign, round);
  await updateCampaign(db, name, { stage: 'generate' });
  const batches = await unfinishedBatches(db, await getRound(db, name, round));
  return {
    batches: batches.slice(0, maxBatchesInHistory),
    more: batches.length > maxBatchesInHistory,
    needsPilots: !campaign.pilots,
  };
}

/** A round that the budget cut short stays open, and goes on if the budget is raised. */
export async function closeRound(db: Database, campaign: Campaign, round: number): Promise<void> {
  const unfinished = await unfinishedBatches(db, await getRound(db, campaign.name, round));
  if (unfinished.length === 0) await markRoundClosed(db, campaign.name, round);
  if (campaign.budgetSpent) await updateCampaign(db, campaign.name, { stage: 'budget spent' });
}
