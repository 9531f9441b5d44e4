import type { Selectable } from 'kysely';
import type { ReplyStatus } from '../campaign/source.ts';
import type { Slots } from '../campaign/work.ts';
import { storable } from './rows.ts';
import { type Charge, settle, type SlotKey } from './spending.ts';
import type { Database, Tables } from './tables.ts';

export type Reply = Selectable<Tables['replies']>;
export type NewReply = Pick<Reply, 'campaign' | 'round' | 'slot' | 'proposer' | 'parent' | 'cut' | 'text'>;

/** Stores a reply and its cost together. A slot keeps its first reply. */
export async function addReply(db: Database, reply: NewReply, charge: Charge): Promise<void> {
  await db.transaction().execute(async (change) => {
    const added = await change
      .insertInto('replies')
      .values({ ...reply, text: storable(reply.text) })
      .onConflict((conflict) => conflict.doNothing())
      .returning('slot')
      .execute();
    await settle(change, reply, { ...charge, replies: added.length });
  });
}

export async function filledSlots(db: Database, { campaign, round, from, to }: Slots): Promise<Set<number>> {
  const rows = await db
    .selectFrom('replies')
    .select('slot')
    .where((eb) => eb.and({ campaign, round }).and(eb.between('slot', from, to - 1)))
    .execute();
  return new Set(rows.map(({ slot }) => slot));
}

export function unbuiltReplies(db: Database, { campaign, round, from, to }: Slots): Promise<Reply[]> {
  return db
    .selectFrom('replies')
    .selectAll()
    .where((eb) => eb.and({ campaign, round }).and(eb.between('slot', from, to - 1)))
    .where('status', 'is', null)
    .orderBy('slot')
    .execute();
}

export interface Verdict extends SlotKey {
  status: ReplyStatus;
  reason: string | null;
  candidate: string | null;
}

export async function recordVerdict(
  db: Database,
  { campaign, round, slot, reason, ...verdict }: Verdict,
): Promise<void> {
  const change = { ...verdict, reason: reason === null ? null : storable(reason) };
  await db
    .updateTable('replies')
    .set(change)
    .where((eb) => eb.and({ campaign, round, slot }))
    .execute();
}
