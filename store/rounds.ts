import { sql } from 'kysely';
import type { Database } from './tables.ts';

export interface Round {
  campaign: string;
  round: number;
  parents: string[];
  slots: number;
  opening: number | null;
}

export async function findRound(db: Database, campaign: string, round: number): Promise<Round | undefined> {
  const row = await db
    .selectFrom('rounds')
    .select(['parents', 'slots', 'opening'])
    .where((eb) => eb.and({ campaign, round }))
    .executeTakeFirst();
  return row && { campaign, round, ...row, parents: JSON.parse(row.parents) as string[] };
}

export async function getRound(db: Database, campaign: string, round: number): Promise<Round> {
  const found = await findRound(db, campaign, round);
  if (!found) throw new Error(`Round ${round} of ${campaign} has not begun.`);
  return found;
}

export async function createRound(db: Database, round: Omit<Round, 'opening'>): Promise<void> {
  const row = { ...round, parents: JSON.stringify(round.parents) };
  await db
    .insertInto('rounds')
    .values(row)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function setOpening(db: Database, campaign: string, round: number, opening: number): Promise<void> {
  await db
    .updateTable('rounds')
    .set({ opening })
    .where((eb) => eb.and({ campaign, round }))
    .execute();
}

export async function markRoundClosed(db: Database, campaign: string, round: number): Promise<void> {
  await db
    .updateTable('rounds')
    .set({ closed: 1 })
    .where((eb) => eb.and({ campaign, round }))
    .execute();
}

export async function closedRoundCount(db: Database, campaign: string): Promise<number> {
  return (
    await db
      .selectFrom('rounds')
      .select('round')
      .where((eb) => eb.and({ campaign, closed: 1 }))
      .execute()
  ).length;
}

/** For each batch of a round that has any, how many of its slots have their last verdict, repairs included. */
export async function builtByBatch(
  db: Database,
  { campaign, round, slots }: Round,
  batchSlots: number,
): Promise<Map<number, number>> {
  const batch = sql<number>`slot % ${sql.lit(slots)} / ${sql.lit(batchSlots)}`;
  const rows = await db
    .selectFrom('replies')
    .select((eb) => [batch.as('batch'), eb.fn.countAll().as('built')])
    .where((eb) => eb.and({ campaign, round, sentBack: 0 }))
    .where('status', 'in', ['ok', 'unparsed', 'unpatchable', 'uncompilable', 'refused'])
    .groupBy(batch)
    .execute();
  return new Map(rows.map((row) => [row.batch, Number(row.built)]));
}
