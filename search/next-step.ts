import { settingCount } from '../campaign/grid.ts';
import { hasRequirements } from '../campaign/requirements.ts';
import { strategyOf } from '../campaign/strategy.ts';
import type { Step } from '../campaign/work.ts';
import { type Campaign, updateCampaign } from '../store/campaigns.ts';
import { closedRounds } from '../store/rounds.ts';
import type { Database } from '../store/tables.ts';
import { tasksOf } from '../store/tasks.ts';
import { seriesOf } from './finalists.ts';

/** What ended a search: its budget, its patience, or its last round. */
export type SearchEnd = 'budget' | 'patience' | 'rounds';

export const leastGain = 0.001;

/** Null while the search has more to do. It follows from the store, so raising any of the three reopens the search. */
export async function searchEnd(db: Database, { name, config, budgetState }: Campaign): Promise<SearchEnd | null> {
  if (budgetState === 'closed') return 'budget';
  const bests = await closedRounds(db, name);
  if (bests.length > config.search.rounds) return 'rounds';
  const { patience } = strategyOf(config);
  if (bests.length <= patience) return null;
  const recent = bests.slice(-1 - patience);
  // A counterexample can lower the best standing. The search then has new work, and what it wins back is a gain.
  const [from, to] = hasRequirements(config)
    ? [Math.min(...recent), Math.max(...recent)]
    : [recent[0]!, recent.at(-1)!];
  return to < from + leastGain ? 'patience' : null;
}

export async function nextStep(db: Database, campaign: Campaign): Promise<Step> {
  const { name } = campaign;
  if (campaign.setAside === null) return { kind: 'baseline' };
  const untuned = campaign.tuning === null && settingCount(campaign.config) > 0;
  // Once Cubic has its figure, a round has given a leader, and the models have had their chance to fail early.
  if (untuned && campaign.cubic !== null) {
    await updateCampaign(db, name, { progress: 'tune stock' });
    return { kind: 'tune' };
  }
  if (await searchEnd(db, campaign)) {
    const queued = await tasksOf(db, name, ['verify'], await seriesOf(db, campaign));
    return { kind: 'verify', begun: queued.length > 0 };
  }
  const round = (await closedRounds(db, name)).length;
  await updateCampaign(db, name, { round });
  return { kind: 'round', round };
}
