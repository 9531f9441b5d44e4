import { sql } from './kysely.ts';
import { byProposer } from './origins.ts';
import { fromJson, insertNew } from './rows.ts';
import type { Database } from './tables.ts';

export interface Round {
  campaign: string;
  round: number;
  parents: string[];
  slots: number;
  /** Only in a round that the first release opened. */
  quotas: number[] | null;
  opening: number | null;
  passes: number;
}

export async function findRound(db: Database, campaign: string, round: number): Promise<Round | undefined> {
  const row = await db
    .selectFrom('rounds')
    .select(['parents', 'slots', 'quotas', 'opening', 'passes'])
    .where((eb) => eb.and({ campaign, round }))
    .executeTakeFirst();
  return row && { campaign, round, ...row, parents: JSON.parse(row.parents) as string[], quotas: fromJson(row.quotas) };
}

export async function getRound(db: Database, campaign: string, round: number): Promise<Round> {
  const found = await findRound(db, campaign, round);
  if (!found) throw new Error(`Round ${round} of ${campaign} has not begun.`);
  return found;
}

export async function createRound(db: Database, round: Omit<Round, 'quotas' | 'opening' | 'passes'>): Promise<void> {
  await insertNew(db, 'rounds', [{ ...round, parents: JSON.stringify(round.parents) }]);
}

export async function setOpening(db: Database, campaign: string, round: number, opening: number): Promise<void> {
  await db
    .updateTable('rounds')
    .set({ opening })
    .where((eb) => eb.and({ campaign, round }))
    .execute();
}

export async function setPasses(db: Database, campaign: string, round: number, passes: number): Promise<void> {
  await db
    .updateTable('rounds')
    .set({ passes })
    .where((eb) => eb.and({ campaign, round }).and('passes', '<', passes))
    .execute();
}

export async function markRoundClosed(db: Database, campaign: string, round: number, best: number): Promise<void> {
  await db
    .updateTable('rounds')
    .set({ best })
    .where((eb) => eb.and({ campaign, round }))
    .execute();
}

/** The best utility at the end of each closed round. */
export async function closedRounds(db: Database, campaign: string): Promise<number[]> {
  const rows = await db.selectFrom('rounds').select('best').where('campaign', '=', campaign).orderBy('round').execute();
  return rows.flatMap(({ best }) => best ?? []);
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
    .where((eb) => eb.and({ campaign, round, sentBack: 0 }).and(...byProposer))
    .where('status', 'in', ['ok', 'unparsed', 'unpatchable', 'uncompilable', 'refused'])
    .groupBy(batch)
    .execute();
  return new Map(rows.map((row) => [row.batch, Number(row.built)]));
}
