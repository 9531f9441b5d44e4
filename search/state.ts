import type { CampaignState, Summary } from '../campaign/progress.ts';
import { type Campaign, reviveCampaign, updateCampaign, withLockedCampaign } from '../store/campaigns.ts';
import { campaignStatus } from '../store/status.ts';
import type { Database } from '../store/tables.ts';
import { leastGain, type SearchEnd, searchEnd } from './next-step.ts';

export interface StateChange {
  state: CampaignState;
  reason: string | null;
  workflowStartMs: number;
}

const earlyEnds: Record<SearchEnd, string | null> = {
  budget: 'The search ended early: one more request could have passed budget.usd.',
  patience: `The search ended early: its last rounds gained less than ${leastGain}. Raise search.patience to go on.`,
  rounds: null,
};

/** A workflow that has been replaced has no say, and a campaign whose search has been reopened does not finish. */
export function recordState(db: Database, { name }: Campaign, wanted: StateChange): Promise<void> {
  return withLockedCampaign(db, name, async (change, campaign) => {
    if (wanted.workflowStartMs < campaign.workflowStartMs) return;
    if (wanted.state === 'running') await reviveCampaign(change, name);
    if (wanted.state !== 'finished') return updateCampaign(change, name, wanted);
    const end = await searchEnd(change, campaign);
    if (end) await updateCampaign(change, name, { ...wanted, reason: earlyEnds[end], progress: 'done' });
  });
}

export async function summarize(db: Database, campaign: Campaign): Promise<Summary> {
  const status = await campaignStatus(db, campaign.name);
  const { name, state, reason, round, rounds, generated, compiled, evaluations, best } = status;
  return { name, state, reason, round, rounds, generated, compiled, evaluations, best };
}
