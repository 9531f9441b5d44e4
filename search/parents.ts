import { weightsOf } from '../campaign/domains.ts';
import { strategyOf } from '../campaign/strategy.ts';
import { complementary } from '../statistics/complementary.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import { leaders } from '../store/candidates.ts';
import type { Database } from '../store/tables.ts';
import { usableConditions } from './scope.ts';
import { searchBaseline, utilityRows } from './search-baseline.ts';

const poolPerParent = 3;

/** The confirmed leaders of all rounds so far, the best first, each with its utility on every condition. */
export async function leaderRows(
  db: Database,
  campaign: Campaign,
  count: number,
): Promise<{ id: string; row: number[] }[]> {
  const ids = (await leaders(db, campaign.name, 'standing', count)).map(({ id }) => id);
  const rows = await utilityRows(db, await searchBaseline(db, campaign, 'confirm'), ids);
  return ids.flatMap((id, index) => (rows[index] ? { id, row: rows[index] } : []));
}

async function diverseLeaders(db: Database, campaign: Campaign, count: number): Promise<string[]> {
  const pool = await leaderRows(db, campaign, poolPerParent * count);
  const weights = weightsOf(campaign.config.utility.domains, usableConditions(campaign));
  return complementary(
    pool.map(({ row }) => row),
    weights,
    count,
  ).map((index) => pool[index]!.id);
}

/** The confirmed leaders of all rounds so far, so the best is never lost; then the most promising of the rest. */
export async function chooseParents(db: Database, campaign: Campaign): Promise<string[]> {
  const { name, config } = campaign;
  const count = config.search.parents;
  const ranked = [...(await leaders(db, name, 'standing', count)), ...(await leaders(db, name, 'estimate', count))];
  const diverse = strategyOf(config).diverse ? await diverseLeaders(db, campaign, count) : [];
  const parents = [...new Set([...diverse, ...ranked.map(({ id }) => id)])].slice(0, count);
  return parents.length > 0 ? parents : [controlsOf(campaign).stockId];
}
