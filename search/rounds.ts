import { repliesPerParent } from '../campaign/plan.ts';
import { strategyOf } from '../campaign/strategy.ts';
import type { Slots } from '../campaign/work.ts';
import { type Campaign, updateCampaign, withLockedCampaign } from '../store/campaigns.ts';
import { leaders } from '../store/candidates.ts';
import { createRound, findRound, getRound, markRoundClosed } from '../store/rounds.ts';
import type { Database } from '../store/tables.ts';
import { unfinishedBatches } from './batches.ts';
import { chooseParents } from './parents.ts';
import { openScreening } from './screening.ts';
import { traitsOf } from '../proposers/kinds.ts';

export interface RoundPlan {
  batches: Slots[];
  /** More batches wait than one history should hold. */
  more: boolean;
  needsPilots: boolean;
  /** Some proposer measures before it replies. */
  converses: boolean;
  /** The brief and the feedback must be written before any reply is asked for. */
  needsPrompts: boolean;
}

const maxBatchesInHistory = 300;

export async function openRound(db: Database, campaign: Campaign, round: number): Promise<RoundPlan> {
  const { name, config, savedReplies } = campaign;
  if (!(await findRound(db, name, round))) {
    const parents = await chooseParents(db, campaign);
    const wanted = round === 0 ? Math.ceil(config.search.samples / parents.length) : config.search.variants;
    const each = repliesPerParent(savedReplies, wanted);
    await createRound(db, { campaign: name, round, parents, slots: parents.length * each });
  }
  if (campaign.pilots) await openScreening(db, campaign, round);
  await updateCampaign(db, name, { progress: 'generate' });
  const batches = await unfinishedBatches(db, await getRound(db, name, round));
  return {
    batches: batches.slice(0, maxBatchesInHistory),
    more: batches.length > maxBatchesInHistory,
    needsPilots: !campaign.pilots,
    converses: config.proposers.some((each) => traitsOf(each).conversing),
    needsPrompts: strategyOf(config).feedback && config.proposers.some((each) => traitsOf(each).readsPrompt),
  };
}

/** A round that the budget cut short stays open, and goes on if the budget is raised. */
export async function closeRound(db: Database, campaign: Campaign, round: number): Promise<void> {
  const unfinished = await unfinishedBatches(db, await getRound(db, campaign.name, round));
  const [leader] = await leaders(db, campaign.name, 'standing', 1);
  if (unfinished.length === 0) await markRoundClosed(db, campaign.name, round, leader?.standing ?? 0);
  await withLockedCampaign(db, campaign.name, async (change, { name, budgetState }) => {
    if (budgetState === 'spent')
      await updateCampaign(change, name, { budgetState: 'closed', progress: 'budget spent' });
  });
}
