import { type Candidate, candidatesWithReplies, withScores } from './candidates.ts';
import { withOrigin } from './origins.ts';
import type { Reply, SlotKey } from './replies.ts';
import type { Database } from './tables.ts';

export async function findReply(db: Database, { campaign, round, slot }: SlotKey): Promise<Reply | undefined> {
  const row = await db
    .selectFrom('replies')
    .selectAll()
    .where((eb) => eb.and({ campaign, round, slot }))
    .executeTakeFirst();
  return row && withOrigin(row);
}

/** At most two of the ids that replies gave, whether or not their sources compiled. */
export async function sourceIdsStartingWith(db: Database, campaign: string, hexPrefix: string): Promise<string[]> {
  const rows = await db
    .selectFrom('replies')
    .select('candidate')
    .distinct()
    .where('campaign', '=', campaign)
    .where('candidate', 'like', `${hexPrefix}%`)
    .limit(2)
    .execute();
  return rows.flatMap(({ candidate }) => candidate ?? []);
}

/** The earliest reply that gave this source. */
export async function firstReplyFor(db: Database, campaign: string, candidate: string): Promise<Reply> {
  const row = await db
    .selectFrom('replies')
    .selectAll()
    .where((eb) => eb.and({ campaign, candidate }))
    .orderBy('round')
    .orderBy('slot')
    .limit(1)
    .executeTakeFirstOrThrow();
  return withOrigin(row);
}

/** Undefined for stock, and for a source that did not compile. */
export async function candidateWithOrigin(
  db: Database,
  campaign: string,
  id: string,
): Promise<(Candidate & Pick<Reply, 'origin' | 'parent'>) | undefined> {
  const row = await candidatesWithReplies(db, campaign)
    .selectAll('c')
    .select(['r.proposer', 'r.parent'])
    .where('c.id', '=', id)
    .executeTakeFirst();
  return row && withOrigin(withScores(row));
}
