import type { Selectable } from 'kysely';
import type { ReplyStatus } from '../campaign/source.ts';
import type { Slots } from '../campaign/work.ts';
import { withOrigin, type WithOrigin } from './origins.ts';
import { storable } from './rows.ts';
import { countReply } from './spending.ts';
import type { Database, Tables } from './tables.ts';

export type Reply = WithOrigin<Selectable<Tables['replies']>>;
export type SlotKey = Pick<Reply, 'campaign' | 'round' | 'slot'>;
export type NewReply = Pick<Reply, 'campaign' | 'round' | 'slot' | 'parent' | 'cut' | 'text'> & {
  proposer: number;
} & Partial<Pick<Reply, 'status' | 'reason'>>;

/** Stores and counts a reply. A slot keeps its first. Call it in the transaction that books the reply's cost. */
export async function addReply(change: Database, reply: NewReply): Promise<void> {
  const added = await change
    .insertInto('replies')
    .values({ ...reply, text: storable(reply.text), reason: reply.reason && storable(reply.reason) })
    .onConflict((conflict) => conflict.doNothing())
    .returning('slot')
    .execute();
  if (added.length > 0) await countReply(change, { campaign: reply.campaign, spender: reply.proposer });
}

export async function filledSlots(db: Database, { campaign, round, from, to }: Slots): Promise<Set<number>> {
  const rows = await db
    .selectFrom('replies')
    .select('slot')
    .where((eb) => eb.and({ campaign, round }).and(eb.between('slot', from, to - 1)))
    .execute();
  return new Set(rows.map(({ slot }) => slot));
}

/** The replies in these slots that go back to their writers. */
export async function sentBackReplies(db: Database, { campaign, round, from, to }: Slots): Promise<Reply[]> {
  const rows = await db
    .selectFrom('replies')
    .selectAll()
    .where((eb) => eb.and({ campaign, round, sentBack: 1 }).and(eb.between('slot', from, to - 1)))
    .execute();
  return rows.map(withOrigin);
}

export async function unbuiltReplies(db: Database, { campaign, round, from, to }: Slots): Promise<Reply[]> {
  const rows = await db
    .selectFrom('replies')
    .selectAll()
    .where((eb) => eb.and({ campaign, round }).and(eb.between('slot', from, to - 1)))
    .where('status', 'is', null)
    .orderBy('slot')
    .execute();
  return rows.map(withOrigin);
}

export interface Verdict extends SlotKey {
  status: ReplyStatus;
  reason: string | null;
  candidate: string | null;
  sentBack?: number;
  repairHint?: string | null;
}

export async function recordVerdict(
  db: Database,
  { campaign, round, slot, reason, repairHint, ...verdict }: Verdict,
): Promise<void> {
  const change = {
    ...verdict,
    reason: reason === null ? null : storable(reason),
    repairHint: repairHint && storable(repairHint),
  };
  await db
    .updateTable('replies')
    .set(change)
    .where((eb) => eb.and({ campaign, round, slot }))
    .execute();
}

/** The slots of the first sampling that a proposer filled, in order. */
export async function sampledSlots(db: Database, campaign: string, proposer: number): Promise<number[]> {
  const rows = await db
    .selectFrom('replies')
    .select('slot')
    .where((eb) => eb.and({ campaign, round: 0, proposer }))
    .orderBy('slot')
    .execute();
  return rows.map(({ slot }) => slot);
}

export async function sampledTexts(db: Database, campaign: string, slots: number[]): Promise<string[]> {
  if (slots.length === 0) return [];
  const rows = await db
    .selectFrom('replies')
    .select('text')
    .where((eb) => eb.and({ campaign, round: 0 }).and('slot', 'in', slots))
    .execute();
  return rows.map(({ text }) => text);
}

/** The different candidates that a proposer gave in the first sampling, whoever gave them first, in order. */
export async function sampledCandidates(db: Database, campaign: string, proposer: number): Promise<string[]> {
  const rows = await db
    .selectFrom('replies as r')
    .innerJoin('candidates as c', (join) =>
      join.onRef('c.campaign', '=', 'r.campaign').onRef('c.id', '=', 'r.candidate'),
    )
    .select('c.id')
    .where((eb) => eb.and({ 'r.campaign': campaign, 'r.round': 0, 'r.proposer': proposer }))
    .orderBy('r.slot')
    .execute();
  return [...new Set(rows.map(({ id }) => id))];
}
