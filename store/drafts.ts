import type { Derivation } from '../campaign/origin.ts';
import type { Slots } from '../campaign/work.ts';
import { columnValueOf, withOrigin } from './origins.ts';
import type { Reply } from './replies.ts';
import { insertNew, storable } from './rows.ts';
import type { Database } from './tables.ts';

/** A reply that no proposer wrote. */
export type Draft = Pick<Reply, 'parent' | 'text'> & { origin: Derivation };

/** Stores all or none, from the first of the slots on. */
export async function addDrafts(db: Database, { campaign, round, from }: Slots, drafts: Draft[]): Promise<void> {
  const rows = drafts.map(({ origin, parent, text }, index) => {
    return {
      campaign,
      round,
      slot: from + index,
      cut: 0,
      proposer: columnValueOf(origin),
      parent,
      text: storable(text),
    };
  });
  await db.transaction().execute((change) => insertNew(change, 'replies', rows));
}

export async function draftsIn(db: Database, { campaign, round, from, to }: Slots): Promise<Reply[]> {
  const rows = await db
    .selectFrom('replies')
    .selectAll()
    .where((eb) => eb.and({ campaign, round }).and(eb.between('slot', from, to - 1)))
    .orderBy('slot')
    .execute();
  return rows.map(withOrigin);
}
