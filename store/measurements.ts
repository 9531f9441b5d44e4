import type { Condition, Measurement } from '../campaign/measurement.ts';
import { inChunks, insertNew } from './rows.ts';
import type { Database } from './tables.ts';

/** Conditions with the same content share their measurements, whatever their names. */
export function linkKey({ scheduleHash, rttMs, queueBytes, randomLoss }: Condition): string {
  return `${scheduleHash.slice(0, 16)}:${rttMs}:${queueBytes}${randomLoss ? `:${randomLoss}` : ''}`;
}

/** A controller's measurements in one trial, by `linkKey`. */
export async function measurementsOf(
  db: Database,
  subject: string,
  trial: string,
  conditions: Condition[],
): Promise<Map<string, Measurement>> {
  const found = new Map<string, Measurement>();
  for (const links of inChunks(conditions.map(linkKey))) {
    const rows = await db
      .selectFrom('measurements')
      .select([
        'link',
        'status',
        'reason',
        'throughputKbps',
        'latencyMs',
        'lossRate',
        'linkUse',
        'queueDelayP95Ms',
        'cubicHarm',
        'packets',
      ])
      .where((eb) => eb.and({ subject, trial }).and('link', 'in', links))
      .execute();
    for (const { link, ...measurement } of rows) found.set(link, measurement);
  }
  return found;
}

export async function addMeasurements(
  db: Database,
  subject: string,
  trial: string,
  byLink: Map<string, Measurement>,
): Promise<void> {
  const rows = [...byLink].map(([link, measurement]) => ({ subject, trial, link, ...measurement }));
  await insertNew(db, 'measurements', rows);
}
