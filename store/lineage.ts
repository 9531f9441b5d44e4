import { type Candidate, candidatesWithReplies, withScores } from './candidates.ts';
import { withOrigin } from './origins.ts';
import type { Reply } from './replies.ts';
import type { Database } from './tables.ts';

export type Ancestor = Pick<Candidate, 'id' | 'round' | 'slot' | 'estimate' | 'confirmed' | 'worths' | 'patch'> &
  Pick<Reply, 'origin' | 'parent' | 'text'>;

/** A candidate with the reply that made it, then its parent, and so on back to a child of stock. */
export async function lineageOf(db: Database, campaign: string, id: string): Promise<Ancestor[]> {
  const ancestor = await candidatesWithReplies(db, campaign)
    .select(['c.id', 'c.round', 'c.slot', 'c.estimate', 'c.confirmed', 'c.worths', 'c.patch'])
    .select(['r.proposer', 'r.parent', 'r.text'])
    .where('c.id', '=', id)
    .executeTakeFirst();
  return ancestor ? [withOrigin(withScores(ancestor)), ...(await lineageOf(db, campaign, ancestor.parent))] : [];
}
