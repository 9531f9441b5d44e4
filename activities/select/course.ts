import { settingCount } from '../../campaign/grid.ts';
import type { CampaignState, Summary } from '../../campaign/progress.ts';
import { type Campaign, reviveCampaign, updateCampaign } from '../../store/campaigns.ts';
import { closedRoundCount } from '../../store/rounds.ts';
import { campaignStatus } from '../../store/status.ts';
import type { Database } from '../../store/tables.ts';

export type Step = { kind: 'baseline' } | { kind: 'round'; round: number } | { kind: 'tune' } | { kind: 'verify' };

/** Read from the store each time, so that a resumed campaign takes up more rounds or a larger budget. */
export async function nextStep(db: Database, campaign: Campaign): Promise<Step> {
  if (campaign.setAside === null) return { kind: 'baseline' };
  const untuned = campaign.tuning === null && settingCount(campaign.config) > 0;
  // Once Cubic has its figure, a round has given a leader, and the models have had their chance to fail early.
  if (untuned && campaign.cubic !== null) {
    if (!campaign.budgetSpent) await updateCampaign(db, campaign.name, { stage: 'tune stock' });
    return { kind: 'tune' };
  }
  const round = await closedRoundCount(db, campaign.name);
  const outOfMoney = campaign.budgetSpent && ['budget spent', 'verify', 'done'].includes(campaign.stage);
  if (outOfMoney || round > campaign.config.search.rounds) return { kind: 'verify' };
  await updateCampaign(db, campaign.name, { round });
  return { kind: 'round', round };
}

export async function recordState(
  db: Database,
  campaign: Campaign,
  state: CampaignState,
  reason: string | null,
): Promise<void> {
  if (state === 'running') return reviveCampaign(db, campaign.name);
  if (state !== 'finished') return updateCampaign(db, campaign.name, { state, reason });
  const early = campaign.budgetSpent ? 'The search ended early: one more request could have passed budget.usd.' : null;
  await updateCampaign(db, campaign.name, { state, reason: early, stage: 'done' });
}

export async function summarize(db: Database, campaign: Campaign): Promise<Summary> {
  const { name, state, reason, round, rounds, generated, compiled, evaluations, best } = await campaignStatus(
    db,
    campaign.name,
  );
  return { name, state, reason, round, rounds, generated, compiled, evaluations, best };
}
