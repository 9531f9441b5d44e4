import { seededRandom } from '../../statistics/random.ts';
import type { Campaign } from '../../store/campaigns.ts';
import type { Rating } from '../../store/ratings.ts';
import { sampledCandidates } from '../../store/replies.ts';
import type { Database } from '../../store/tables.ts';

export type Pair = Omit<Rating, 'rating'>;

export const maxPairs = 100;

export const pairCount = (candidates: number): number => Math.min(maxPairs, (candidates * (candidates - 1)) / 2);

/** Random pairs of a proposer's different candidates of the first sampling. None comes twice, in either order. */
export async function pairsOf(db: Database, { name, config }: Campaign, proposer: number): Promise<Pair[]> {
  const ids = await sampledCandidates(db, name, proposer);
  const random = seededRandom(config.seed, 'pairs', proposer);
  const draw = (): string => ids[Math.floor(random() * ids.length)] ?? '';
  const pairs = new Map<string, Pair>();
  while (pairs.size < pairCount(ids.length)) {
    const [first, second] = [draw(), draw()];
    const key = [first, second].sort().join();
    if (first !== second && !pairs.has(key))
      pairs.set(key, { campaign: name, proposer, pair: pairs.size, first, second });
  }
  return [...pairs.values()];
}

/** A first sampling that goes on with more money has other pairs, and the ratings of the old ones no longer count. */
export function ratingOf({ proposer, pair, first, second }: Pair, ratings: Rating[]): Rating | undefined {
  return ratings.find(
    (row) => row.proposer === proposer && row.pair === pair && row.first === first && row.second === second,
  );
}
