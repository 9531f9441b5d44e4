import { randomUUID } from 'node:crypto';
import type { Selectable } from 'kysely';
import { commitInGroup } from './group-commit.ts';
import { columnValueOf } from './origins.ts';
import { insertNew, storable } from './rows.ts';
import type { Database, Tables } from './tables.ts';

/** Whose books a request goes into: those of the proposer at this index of the campaign's list, or the judge's. */
export interface Account {
  campaign: string;
  spender: number | 'judge';
}

export type Books = Omit<Selectable<Tables['proposers']>, 'campaign' | 'proposer'> & {
  /** The most that its requests in flight, and those that a killed process left behind, can cost. */
  reservedUsd: number;
};

export interface Reservation extends Account {
  id: string;
}

export interface Charge {
  inputTokens: number;
  outputTokens: number;
  usd: number;
}

/** How a request ended. */
export interface Settlement {
  /** What it is known to have cost. With `unknown`, all of its reservation counts as money that may have been spent. */
  charge: Charge | 'unknown';
  /** It filled its slot, if only with a failure. */
  stored: boolean;
  /** It gave an answer that can be used, or was paid for and gave none. Otherwise it says nothing about its proposer. */
  result?: 'answer' | 'fruitless';
}

/** A reservation that has not been renewed for this long belongs to a process that is gone. */
export const leaseMs = 20_000;

function rowOf({ campaign, spender }: Account): { campaign: string; proposer: number } {
  return { campaign, proposer: columnValueOf(spender) };
}

/** What a decision to send or to stop needs. It is one statement, since a request that settles moves between tables. */
export async function accountStateOf(db: Database, account: Account): Promise<AccountState> {
  const { campaign, proposer } = rowOf(account);
  const reservations = db.selectFrom('reservations').where('campaign', '=', campaign);
  const aliveSinceMs = Date.now() - leaseMs;
  const alive = reservations.where('renewedMs', '>', aliveSinceMs);
  const usd = db.fn.sum<number | null>('usd').as('usd');
  const { bookedUsd, lostUsd, heldUsd, inFlight, ...own } = await db
    .selectFrom('proposers')
    .select(['replies', 'answers', 'fruitlessStreak', 'stopped'])
    .select([
      db.selectFrom('proposers').where('campaign', '=', campaign).select(usd).as('bookedUsd'),
      reservations.where('renewedMs', '<=', aliveSinceMs).select(usd).as('lostUsd'),
      alive.select(usd).as('heldUsd'),
      alive.where('proposer', '=', proposer).select(db.fn.countAll().as('count')).as('inFlight'),
    ])
    .where((eb) => eb.and({ campaign, proposer }))
    .executeTakeFirstOrThrow();
  return { ...own, inFlight: Number(inFlight), goneUsd: (bookedUsd ?? 0) + (lostUsd ?? 0), heldUsd: heldUsd ?? 0 };
}

export interface AccountState extends Pick<Books, 'replies' | 'answers' | 'fruitlessStreak' | 'stopped'> {
  /** This spender's requests in flight, in all processes. */
  inFlight: number;
  /** What the whole campaign has spent or may have spent on requests that are over. */
  goneUsd: number;
  /** The most that the whole campaign's requests in flight can cost. */
  heldUsd: number;
}

/** Holds `mostUsd` for a request, unless `objection` finds a reason against it. No other reservation comes between. */
export function reserve<Objection extends string>(
  db: Database,
  account: Account,
  mostUsd: number,
  objection: (state: AccountState) => Objection | undefined,
): Promise<Reservation | Objection> {
  const { campaign } = account;
  return commitInGroup(db, async (change) => {
    // Writing first locks the row, so two requests cannot both take the last dollar.
    await change
      .updateTable('rounds')
      .set({ campaign })
      .where((eb) => eb.and({ campaign, round: 0 }))
      .execute();
    const against = objection(await accountStateOf(change, account));
    if (against) return against;
    const id = randomUUID();
    await change
      .insertInto('reservations')
      .values({ id, ...rowOf(account), usd: mostUsd, renewedMs: Date.now() })
      .execute();
    return { id, ...account };
  });
}

export async function renew(db: Database, { id }: Reservation): Promise<void> {
  await commitInGroup(db, (change) =>
    change.updateTable('reservations').set({ renewedMs: Date.now() }).where('id', '=', id).execute(),
  );
}

/**
 * Books how a request ended, in the place of its reservation. Call it in a transaction. False if the reservation is gone,
 * because it is booked already or its campaign was deleted.
 */
export async function settle(change: Database, reservation: Reservation, settlement: Settlement): Promise<boolean> {
  const { charge, stored, result } = settlement;
  const held = await change.deleteFrom('reservations').where('id', '=', reservation.id).returning('usd').execute();
  if (!held[0]) return false;
  const known = charge === 'unknown' ? noCharge : charge;
  const usd = charge === 'unknown' ? held[0].usd : charge.usd;
  const [input, output] = stored
    ? (['inputTokens', 'outputTokens'] as const)
    : (['wastedInputTokens', 'wastedOutputTokens'] as const);
  await change
    .updateTable('proposers')
    .set((eb) => ({
      usd: eb('usd', '+', usd),
      spentUsd: eb('spentUsd', '+', known.usd),
      [input]: eb(input, '+', known.inputTokens),
      [output]: eb(output, '+', known.outputTokens),
      ...(result === 'answer' && { answers: eb('answers', '+', 1), fruitlessStreak: 0 }),
      ...(result === 'fruitless' && { fruitlessStreak: eb('fruitlessStreak', '+', 1) }),
    }))
    .where((eb) => eb.and(rowOf(reservation)))
    .execute();
  return true;
}

export const noCharge: Charge = { inputTokens: 0, outputTokens: 0, usd: 0 };

export async function countReply(change: Database, account: Account): Promise<void> {
  await change
    .updateTable('proposers')
    .set((eb) => ({ replies: eb('replies', '+', 1) }))
    .where((eb) => eb.and(rowOf(account)))
    .execute();
}

function booksOf(db: Database, campaign: string, comparison: '=' | '!='): Promise<Books[]> {
  return db
    .selectFrom('proposers as p')
    .selectAll('p')
    .select((eb) =>
      eb
        .selectFrom('reservations as r')
        .select((row) => row.fn.coalesce(row.fn.sum<number>('r.usd'), row.lit(0)).as('usd'))
        .where('r.campaign', '=', campaign)
        .whereRef('r.proposer', '=', 'p.proposer')
        .$asScalar()
        .as('reservedUsd'),
    )
    .where('campaign', '=', campaign)
    .where('proposer', comparison, columnValueOf('judge'))
    .orderBy('proposer')
    .$narrowType<{ reservedUsd: number }>()
    .execute();
}

/** In the order of the campaign's list. */
export function proposersOf(db: Database, campaign: string): Promise<Books[]> {
  return booksOf(db, campaign, '!=');
}

/** Missing until the judging begins. */
export async function judgeOf(db: Database, campaign: string): Promise<Books | undefined> {
  return (await booksOf(db, campaign, '='))[0];
}

export async function addJudge(db: Database, campaign: string): Promise<void> {
  await insertNew(db, 'proposers', [rowOf({ campaign, spender: 'judge' })]);
}

/** False if it was stopped already. */
export async function stopSpender(db: Database, account: Account, reason: string): Promise<boolean> {
  const stopped = await db
    .updateTable('proposers')
    .set({ stopped: storable(reason) })
    .where((eb) => eb.and(rowOf(account)))
    .where('stopped', 'is', null)
    .returning('proposer')
    .execute();
  return stopped.length > 0;
}
