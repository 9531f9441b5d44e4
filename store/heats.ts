import { deriveSeed } from '../statistics/random.ts';
import { insertNew } from './rows.ts';
import type { Database } from './tables.ts';

/** Stores a list of conditions under an id that follows from them, and is never 0. */
export async function addHeat(db: Database, campaign: string, conditions: number[]): Promise<number> {
  const id = (deriveSeed(...conditions) % 0x7ffffffe) + 1;
  await insertNew(db, 'heats', [{ campaign, id, conditions: JSON.stringify(conditions) }]);
  return id;
}

export async function getHeat(db: Database, campaign: string, id: number): Promise<number[]> {
  const row = await db
    .selectFrom('heats')
    .select('conditions')
    .where((eb) => eb.and({ campaign, id }))
    .executeTakeFirstOrThrow();
  return JSON.parse(row.conditions) as number[];
}
