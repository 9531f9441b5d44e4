import type { Source } from '../../campaign/source.ts';
import { type Campaign, controlsOf, stockOf } from '../../store/campaigns.ts';
import { getCandidate } from '../../store/candidates.ts';
import type { Database } from '../../store/tables.ts';
import { fromPatch } from './patch/diff.ts';

/** A candidate's id: enough of its hash that a million candidates do not collide. */
export function idOf(sourceHash: string): string {
  return sourceHash.slice(0, 16);
}

/** Reads stock's source or a candidate's, each once. */
export async function sourceReader(db: Database, campaign: Campaign): Promise<(id: string) => Promise<Source>> {
  const stock = await stockOf(db, campaign.name);
  const sources = new Map([[controlsOf(campaign).stockId, Promise.resolve(stock)]]);
  return (id) => {
    const source = sources.get(id) ?? getCandidate(db, campaign.name, id).then(({ patch }) => fromPatch(stock, patch));
    sources.set(id, source);
    return source;
  };
}
