import { countReply } from './spending.ts';
import type { Database, Tables } from './tables.ts';

export type Rating = Tables['ratings'];

export function ratingsOf(db: Database, campaign: string): Promise<Rating[]> {
  return db.selectFrom('ratings').selectAll().where('campaign', '=', campaign).execute();
}

/** Stores a rating, in the place of any earlier one. Call it in the transaction that books the rating's cost. */
export async function addRating(change: Database, rating: Rating): Promise<void> {
  await change
    .insertInto('ratings')
    .values(rating)
    .onConflict((conflict) => conflict.columns(['campaign', 'proposer', 'pair']).doUpdateSet(rating))
    .execute();
  await countReply(change, { campaign: rating.campaign, spender: 'judge' });
}
