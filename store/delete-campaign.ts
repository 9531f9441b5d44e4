import type { Database, Tables } from './tables.ts';

type OwnedTable = { [Table in keyof Tables]: Tables[Table] extends { campaign: string } ? Table : never }[keyof Tables];

// As the keys of a record, so that the compiler notices a table that is left out.
const ownedTables: Record<OwnedTable, true> = {
  ...{ workflowRuns: true, rounds: true, heats: true, savedReplies: true, proposers: true, reservations: true },
  ...{ replies: true, feedback: true, candidates: true, settings: true, ratings: true, tasks: true },
  ...{ conversations: true, turns: true, calls: true },
};

/** Removes all that belongs to a campaign but its own row. Call it inside a transaction. */
export async function clearCampaign(change: Database, name: string): Promise<void> {
  for (const table of Object.keys(ownedTables) as OwnedTable[]) {
    await change.deleteFrom(table).where('campaign', '=', name).execute();
  }
}

/** Traces, builds and measurements stay, since campaigns share them. */
export async function deleteCampaign(db: Database, name: string): Promise<void> {
  await db.transaction().execute(async (change) => {
    await change.deleteFrom('campaigns').where('name', '=', name).execute();
    await clearCampaign(change, name);
  });
}
