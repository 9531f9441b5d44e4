import { hasRequirements } from '../campaign/requirements.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import { leaders } from '../store/candidates.ts';
import type { Database } from '../store/tables.ts';
import { breedingOrder } from './requirements/settle.ts';
import { searchBaseline, utilityRows } from './search-baseline.ts';

async function leaderIds(db: Database, campaign: Campaign, count: number): Promise<string[]> {
  if (hasRequirements(campaign.config)) return (await breedingOrder(db, campaign)).slice(0, count);
  return (await leaders(db, campaign.name, 'standing', count)).map(({ id }) => id);
}

/** The confirmed leaders of all rounds so far, the best first, each with its utility on every condition. */
export async function leaderRows(
  db: Database,
  campaign: Campaign,
  count: number,
): Promise<{ id: string; row: number[] }[]> {
  const ids = await leaderIds(db, campaign, count);
  const rows = await utilityRows(db, await searchBaseline(db, campaign, 'confirm'), ids);
  return ids.flatMap((id, index) => (rows[index] ? { id, row: rows[index] } : []));
}

/** The confirmed leaders of all rounds so far, so the best is never lost; then the most promising of the rest. */
export async function chooseParents(db: Database, campaign: Campaign): Promise<string[]> {
  const { name, config } = campaign;
  const count = config.search.parents;
  const ranked = [
    ...(await leaderIds(db, campaign, count)),
    ...(await leaders(db, name, 'estimate', count)).map(({ id }) => id),
  ];
  const parents = [...new Set(ranked)].slice(0, count);
  return parents.length > 0 ? parents : [controlsOf(campaign).stockId];
}
