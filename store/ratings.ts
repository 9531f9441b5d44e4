import { type Charge, judgeNumber, settle } from './spending.ts';
import type { Database, Tables } from './tables.ts';

export type Rating = Tables['ratings'];

export function ratingsOf(db: Database, campaign: string): Promise<Rating[]> {
  return db.selectFrom('ratings').selectAll().where('campaign', '=', campaign).execute();
}

/** Stores a rating, in the place of any earlier one, and settles the request that the judge made in `slot`. */
export async function addRating(db: Database, rating: Rating, slot: number, charge: Charge): Promise<void> {
  await db.transaction().execute(async (change) => {
    await change
      .insertInto('ratings')
      .values(rating)
      .onConflict((conflict) => conflict.columns(['campaign', 'proposer', 'pair']).doUpdateSet(rating))
      .execute();
    const place = { campaign: rating.campaign, round: judgeNumber, slot, proposer: judgeNumber };
    await settle(change, place, { ...charge, replies: 1 });
  });
}
