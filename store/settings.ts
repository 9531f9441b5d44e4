import type { Selectable } from 'kysely';
import { inChunks } from './rows.ts';
import type { Database, Tables } from './tables.ts';

export type StoredSetting = Selectable<Tables['settings']>;

export async function addSettings(db: Database, settings: StoredSetting[]): Promise<void> {
  await db.transaction().execute(async (change) => {
    for (const chunk of inChunks(settings)) {
      await change
        .insertInto('settings')
        .values(chunk)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
  });
}

/** The grid's different sources that compiled, in its order. */
export function storedSettings(db: Database, campaign: string): Promise<StoredSetting[]> {
  return db.selectFrom('settings').selectAll().where('campaign', '=', campaign).orderBy('position').execute();
}
