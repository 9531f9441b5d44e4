import type { Origin } from '../campaign/origin.ts';
import { type Candidate, candidatesWithReplies, withScores } from './candidates.ts';
import { withOrigin } from './origins.ts';
import type { Database } from './tables.ts';

export type Placing = Pick<
  Candidate,
  'id' | 'round' | 'estimate' | 'confirmed' | 'reported' | 'failure' | 'breaches'
> & {
  origin: Origin;
};

/** Every candidate without its text: the confirmed ones first, then the others by their estimates. */
export async function placingsOf(db: Database, campaign: string): Promise<Placing[]> {
  const rows = await candidatesWithReplies(db, campaign)
    .select(['c.id', 'c.round', 'c.estimate', 'c.confirmed', 'c.reported', 'c.failure', 'c.breaches', 'r.proposer'])
    .orderBy('c.standing', (order) => order.desc().nullsLast())
    .orderBy('c.confirmed', (order) => order.desc().nullsLast())
    .orderBy('c.estimate', (order) => order.desc().nullsLast())
    .orderBy('c.round')
    .orderBy('c.slot')
    .execute();
  return rows.map(withScores).map(withOrigin);
}
