import type { Slots } from '../campaign/work.ts';
import { builtByBatch, type Round } from '../store/rounds.ts';
import type { Database } from '../store/tables.ts';

const batchSlots = 50;

export async function unfinishedBatches(db: Database, round: Round): Promise<Slots[]> {
  const built = await builtByBatch(db, round, batchSlots);
  return Array.from({ length: Math.ceil(round.slots / batchSlots) }, (_, batch) => {
    const from = batch * batchSlots;
    return { campaign: round.campaign, round: round.round, from, to: Math.min(from + batchSlots, round.slots) };
  }).filter(({ from, to }, batch) => (built.get(batch) ?? 0) < to - from);
}
