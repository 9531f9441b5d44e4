import type { Database, Tables } from './tables.ts';

export type Rating = Tables['ratings'];

export function ratingsOf(db: Database, campaign: string): Promise<Rating[]> {
  return db.selectFrom('ratings').selectAll().where('campaign', '=', campaign).execute();
}
