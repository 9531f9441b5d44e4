import { deflateSync, inflateSync } from 'node:zlib';
import type { Schedule } from '../campaign/measurement.ts';
import type { Setup } from '../campaign/setup.ts';
import { clearCampaign } from './delete-campaign.ts';
import { columnValueOf } from './origins.ts';
import { insertNew, storable } from './rows.ts';
import type { Database } from './tables.ts';

export interface Start {
  origin: string;
  text: string;
}

/** The content of a campaign's files. */
export interface Inputs {
  setup: Setup;
  schedules: Map<string, Schedule>;
  /** For each proposer, the replies of its folder, in the order of their use. */
  savedTexts: string[][];
  starts: Start[];
}

/** False if a campaign of that name got there first. */
export function createCampaign(db: Database, { setup, schedules, savedTexts, starts }: Inputs): Promise<boolean> {
  const campaign = setup.config.name;
  return db.transaction().execute(async (change) => {
    const created = await change
      .insertInto('campaigns')
      .values({
        name: campaign,
        setup: JSON.stringify(setup),
        state: 'running',
        progress: 'prepare',
        createdMs: Date.now(),
      })
      .onConflict((conflict) => conflict.doNothing())
      .returning('name')
      .executeTakeFirst();
    if (!created) return false;
    // Work that was under way when a campaign of this name was deleted may have left rows behind.
    await clearCampaign(change, campaign);
    await addSchedules(change, schedules);
    for (const [proposer, texts] of savedTexts.entries()) {
      await insertNew(change, 'proposers', [{ campaign, proposer }]);
      await saveTexts(change, campaign, proposer, texts);
    }
    const startTexts = starts.map(({ text }) => text);
    await saveTexts(change, campaign, columnValueOf('start'), startTexts);
    return true;
  });
}

function saveTexts(db: Database, campaign: string, proposer: number, texts: string[]): Promise<void> {
  const rows = texts.map((text, position) => ({ campaign, proposer, position, text: storable(text) }));
  return insertNew(db, 'savedReplies', rows);
}

/** In one order for all, or two transactions of PostgreSQL that add the same ones could wait for each other. */
export async function addSchedules(db: Database, schedules: Map<string, Schedule>): Promise<void> {
  for (const [hash, schedule] of [...schedules].sort(([a], [b]) => (a < b ? -1 : 1))) {
    await insertNew(db, 'schedules', [{ hash, chances: deflateSync(schedule, { level: 1 }) }]);
  }
}

export async function getSchedule(db: Database, hash: string): Promise<Schedule> {
  const row = await db.selectFrom('schedules').select('chances').where('hash', '=', hash).executeTakeFirstOrThrow();
  return new Uint16Array(Uint8Array.from(inflateSync(row.chances)).buffer);
}

export async function getSavedReply(
  db: Database,
  key: { campaign: string; proposer: number; position: number },
): Promise<string> {
  return (
    await db
      .selectFrom('savedReplies')
      .select('text')
      .where((eb) => eb.and(key))
      .executeTakeFirstOrThrow()
  ).text;
}

/** The patches of `search.start`, in order. */
export async function startTextsOf(db: Database, campaign: string): Promise<string[]> {
  const rows = await db
    .selectFrom('savedReplies')
    .select('text')
    .where((eb) => eb.and({ campaign, proposer: columnValueOf('start') }))
    .orderBy('position')
    .execute();
  return rows.map(({ text }) => text);
}
