import type { Selectable } from 'kysely';
import { insertNew } from './rows.ts';
import type { Database, Tables } from './tables.ts';

export type StoredSetting = Selectable<Tables['settings']>;

export async function addSettings(db: Database, settings: StoredSetting[]): Promise<void> {
  await db.transaction().execute((change) => insertNew(change, 'settings', settings));
}

/** The grid's different sources that compiled, in its order. */
export function storedSettings(db: Database, campaign: string): Promise<StoredSetting[]> {
  return db.selectFrom('settings').selectAll().where('campaign', '=', campaign).orderBy('position').execute();
}
