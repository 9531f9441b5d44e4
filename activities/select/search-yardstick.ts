import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Updateable } from 'kysely';
import type { Measurement } from '../../campaign/measurement.ts';
import { stockReplicates } from '../../campaign/setup.ts';
import type { SearchPhase } from '../../campaign/work.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { updateCandidate } from '../../store/candidates.ts';
import { inChunks } from '../../store/rows.ts';
import type { Database, Tables } from '../../store/tables.ts';
import { conditionsOfPhase } from '../emulate/trial.ts';
import { measuredOn, type Yardstick, yardstickOf } from './scores.ts';

export function searchYardstick(db: Database, campaign: Campaign, phase: SearchPhase): Promise<Yardstick> {
  return yardstickOf(
    db,
    { campaign, phase, series: 0, conditions: conditionsOfPhase(campaign, phase) },
    stockReplicates,
  );
}

/** Stores what `judge` makes of each candidate that is measured on all of the yardstick's conditions. */
export async function scoreCandidates(
  db: Database,
  yardstick: Yardstick,
  ids: string[],
  judge: (measured: Measurement[]) => Updateable<Tables['candidates']>,
): Promise<void> {
  for (const chunk of inChunks(ids, 100)) {
    const changes = new Map<string, Updateable<Tables['candidates']>>();
    for (const id of chunk) {
      const measured = await measuredOn(db, yardstick, id);
      if (measured.every((measurement) => measurement !== undefined)) changes.set(id, judge(measured));
      // SQLite answers without a turn of the event loop, which heartbeats need.
      await yieldTurn();
    }
    await db.transaction().execute(async (change) => {
      for (const [id, scores] of changes) await updateCandidate(change, yardstick.campaign.name, id, scores);
    });
  }
}
