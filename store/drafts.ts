import type { Slots } from '../campaign/work.ts';
import type { Reply } from './replies.ts';
import { insertNew, storable } from './rows.ts';
import type { Database } from './tables.ts';

/** A reply that no proposer wrote. Its `proposer` is one of the `derivations`. */
export type Draft = Pick<Reply, 'proposer' | 'parent' | 'text'>;

/** Stores all or none, from the first of the slots on. */
export async function addDrafts(db: Database, { campaign, round, from }: Slots, drafts: Draft[]): Promise<void> {
  const rows = drafts.map((draft, index) => {
    return { campaign, round, slot: from + index, cut: 0, ...draft, text: storable(draft.text) };
  });
  await db.transaction().execute((change) => insertNew(change, 'replies', rows));
}

export function draftsIn(db: Database, { campaign, round, from, to }: Slots): Promise<Reply[]> {
  return db
    .selectFrom('replies')
    .selectAll()
    .where((eb) => eb.and({ campaign, round }).and(eb.between('slot', from, to - 1)))
    .orderBy('slot')
    .execute();
}
