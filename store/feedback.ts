import { type Candidate, candidatesWithReplies, withScores } from './candidates.ts';
import { withOrigin } from './origins.ts';
import type { Reply } from './replies.ts';
import { insertNew, storable } from './rows.ts';
import type { Database, Tables } from './tables.ts';

export type Feedback = Tables['feedback'];
export type Offspring = Pick<Candidate, 'id' | 'round' | 'slot' | 'estimate' | 'confirmed' | 'failure' | 'breaches'> &
  Pick<Reply, 'parent' | 'origin'>;

/** A parent keeps its first text, so that a slot that is asked again gets the same prompt. */
export async function addFeedback(db: Database, rows: Feedback[]): Promise<void> {
  const stored = rows.map((row) => ({ ...row, text: storable(row.text) }));
  await insertNew(db, 'feedback', stored);
}

/** A round's brief is kept as the feedback on no parent. */
export const briefKey = (campaign: string, round: number): Omit<Feedback, 'text'> => ({ campaign, round, parent: '' });

export async function findFeedback(db: Database, key: Omit<Feedback, 'text'>): Promise<string | undefined> {
  const row = await db
    .selectFrom('feedback')
    .select('text')
    .where((eb) => eb.and(key))
    .executeTakeFirst();
  return row?.text;
}

/** Every candidate with its parent, the earliest first. */
export async function familyTree(db: Database, campaign: string): Promise<Offspring[]> {
  const rows = await candidatesWithReplies(db, campaign)
    .select([
      'c.id',
      'c.round',
      'c.slot',
      'c.estimate',
      'c.confirmed',
      'c.failure',
      'c.breaches',
      'r.parent',
      'r.proposer',
    ])
    .orderBy('c.round')
    .orderBy('c.slot')
    .execute();
  return rows.map(withScores).map(withOrigin);
}
