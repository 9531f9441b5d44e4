import type { Selectable } from 'kysely';
import { commitInGroup } from './group-commit.ts';
import { insertNew } from './rows.ts';
import type { Database, Tables } from './tables.ts';

export interface SlotKey {
  campaign: string;
  round: number;
  slot: number;
}

export interface Charge {
  inputTokens: number;
  outputTokens: number;
  usd: number;
}

/** The judge spends as a proposer of this number, in a round of this number. */
export const judgeNumber = -1;

export type Spender = Selectable<Tables['proposers']>;
export type Reservation = Tables['reservations'];

/** `wait`: it does not fit beside the requests in flight, but may once they are settled. */
export function reserve(db: Database, wanted: Reservation, capUsd: number): Promise<'reserved' | 'wait' | 'spent'> {
  const { campaign } = wanted;
  return commitInGroup(db, async (change) => {
    // Writing first locks the rows, so two requests cannot both take the last dollar.
    await change
      .updateTable('rounds')
      .set({ campaign })
      .where((eb) => eb.and({ campaign, round: 0 }))
      .execute();
    await writeOff(change, wanted);
    // In one statement, since a request that settles meanwhile moves from one table to the other.
    const { paidUsd, heldUsd } = await change
      .selectNoFrom((eb) => [
        eb
          .selectFrom('proposers')
          .select((row) => row.fn.sum<number>('usd').as('usd'))
          .where('campaign', '=', campaign)
          .as('paidUsd'),
        eb
          .selectFrom('reservations')
          .select((row) => row.fn.sum<number>('usd').as('usd'))
          .where('campaign', '=', campaign)
          .as('heldUsd'),
      ])
      .executeTakeFirstOrThrow();
    const leftUsd = capUsd - (paidUsd ?? 0) - wanted.usd;
    if (leftUsd < 0) return 'spent';
    if (leftUsd < (heldUsd ?? 0)) return 'wait';
    await change.insertInto('reservations').values(wanted).execute();
    return 'reserved';
  });
}

/** Puts what a request did cost in the place of its reservation. Call it inside a transaction. */
export async function settle(
  change: Database,
  { campaign, round, slot, proposer }: SlotKey & { proposer: number },
  charge: Charge & { replies: number },
): Promise<void> {
  await change
    .deleteFrom('reservations')
    .where((eb) => eb.and({ campaign, round, slot }))
    .execute();
  await change
    .updateTable('proposers')
    .set((eb) => ({
      replies: eb('replies', '+', charge.replies),
      inputTokens: eb('inputTokens', '+', charge.inputTokens),
      outputTokens: eb('outputTokens', '+', charge.outputTokens),
      usd: eb('usd', '+', charge.usd),
    }))
    .where((eb) => eb.and({ campaign, proposer }))
    .execute();
}

/** A request whose answer was lost may have been billed in full, so it counts at its most. Call it inside a transaction. */
export async function writeOff(change: Database, { campaign, round, slot }: SlotKey): Promise<void> {
  const lost = await change
    .deleteFrom('reservations')
    .where((eb) => eb.and({ campaign, round, slot }))
    .returningAll()
    .executeTakeFirst();
  if (lost) await settle(change, lost, { replies: 0, inputTokens: 0, outputTokens: 0, usd: lost.usd });
}

/** For a request that was refused, and so cost nothing. */
export async function release(db: Database, { campaign, round, slot }: SlotKey): Promise<void> {
  await db
    .deleteFrom('reservations')
    .where((eb) => eb.and({ campaign, round, slot }))
    .execute();
}

export function reservationsOf(db: Database, campaign: string): Promise<Reservation[]> {
  return db.selectFrom('reservations').selectAll().where('campaign', '=', campaign).execute();
}

export function proposersOf(db: Database, campaign: string): Promise<Spender[]> {
  return db
    .selectFrom('proposers')
    .selectAll()
    .where('campaign', '=', campaign)
    .where('proposer', '!=', judgeNumber)
    .orderBy('proposer')
    .execute();
}

/** Missing until the judging begins. */
export function judgeOf(db: Database, campaign: string): Promise<Spender | undefined> {
  return db
    .selectFrom('proposers')
    .selectAll()
    .where((eb) => eb.and({ campaign, proposer: judgeNumber }))
    .executeTakeFirst();
}

export async function addJudge(db: Database, campaign: string): Promise<void> {
  await insertNew(db, 'proposers', [{ campaign, proposer: judgeNumber }]);
}

/** False if it was stopped already. */
export async function stopProposer(db: Database, campaign: string, proposer: number, reason: string): Promise<boolean> {
  const stopped = await db
    .updateTable('proposers')
    .set({ stopped: reason })
    .where((eb) => eb.and({ campaign, proposer }))
    .where('stopped', 'is', null)
    .returning('proposer')
    .execute();
  return stopped.length > 0;
}
