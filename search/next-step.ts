import { settingCount } from '../campaign/grid.ts';
import type { CampaignState, Summary } from '../campaign/progress.ts';
import { strategyOf } from '../campaign/strategy.ts';
import { type Campaign, reviveCampaign, updateCampaign } from '../store/campaigns.ts';
import { closedRounds } from '../store/rounds.ts';
import { campaignStatus } from '../store/status.ts';
import type { Database } from '../store/tables.ts';
import { tasksOf } from '../store/tasks.ts';
import { seriesOf } from './finalists.ts';

export type Step =
  { kind: 'baseline' } | { kind: 'round'; round: number } | { kind: 'tune' } | { kind: 'verify'; begun: boolean };

const leastGain = 0.001;

/** Whether the last rounds together brought nothing, while more were planned. */
function hasStalled({ config }: Campaign, bests: number[]): boolean {
  const before = bests[bests.length - 1 - strategyOf(config).patience];
  return bests.length <= config.search.rounds && before !== undefined && bests.at(-1)! < before + leastGain;
}

/** Read from the store each time, so that a resumed campaign takes up more rounds or a larger budget. */
export async function nextStep(db: Database, campaign: Campaign): Promise<Step> {
  if (campaign.setAside === null) return { kind: 'baseline' };
  const untuned = campaign.tuning === null && settingCount(campaign.config) > 0;
  // Once Cubic has its figure, a round has given a leader, and the models have had their chance to fail early.
  if (untuned && campaign.cubic !== null) {
    await updateCampaign(db, campaign.name, { progress: 'tune stock' });
    return { kind: 'tune' };
  }
  const bests = await closedRounds(db, campaign.name);
  const round = bests.length;
  const outOfMoney = campaign.budgetState === 'closed';
  if (outOfMoney || round > campaign.config.search.rounds || hasStalled(campaign, bests)) {
    const queued = await tasksOf(db, campaign.name, ['verify'], await seriesOf(db, campaign));
    return { kind: 'verify', begun: queued.length > 0 };
  }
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
  const stalled = hasStalled(campaign, await closedRounds(db, campaign.name))
    ? `its last rounds gained less than ${leastGain}. Raise search.patience to go on`
    : null;
  const cause = campaign.budgetState === 'closed' ? 'one more request could have passed budget.usd' : stalled;
  const early = cause && `The search ended early: ${cause}.`;
  await updateCampaign(db, campaign.name, { state, reason: early, progress: 'done' });
}

export async function summarize(db: Database, campaign: Campaign): Promise<Summary> {
  const { name, state, reason, round, rounds, generated, compiled, evaluations, best } = await campaignStatus(
    db,
    campaign.name,
  );
  return { name, state, reason, round, rounds, generated, compiled, evaluations, best };
}
