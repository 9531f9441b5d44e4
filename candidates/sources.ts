import { LRUCache } from 'lru-cache';
import type { Source } from '../campaign/source.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { stockSource } from '../emulator/toolchain/msquic.ts';
import { type Campaign, controlsOf, stockOf } from '../store/campaigns.ts';
import { getCandidate } from '../store/candidates.ts';
import { storedSettings } from '../store/settings.ts';
import type { Database } from '../store/tables.ts';
import { fromPatch } from './patch/diff.ts';
import { repairedSource } from './repaired/source.ts';

/** A candidate's id: enough of its hash that a million candidates do not collide. */
export function idOf(sourceHash: string): string {
  return sourceHash.slice(0, 16);
}

// Each batch of a round needs the same parents. The key is the patch, since an earlier slot can replace a candidate's.
const patched = new LRUCache<string, Source, () => Source>({
  max: 256,
  memoMethod: (_key, _stale, { context }) => context(),
});

/** Reads stock's source or a candidate's, each once. */
export async function sourceReader(db: Database, campaign: Campaign): Promise<(id: string) => Promise<Source>> {
  const stock = await stockOf(db, campaign.name);
  const { toolchainId, stockId } = controlsOf(campaign);
  const read = async (id: string): Promise<Source> => {
    const { patch } = await getCandidate(db, campaign.name, id);
    return patched.memo(`${toolchainId} ${stockId} ${patch}`, { context: () => fromPatch(stock, patch) });
  };
  const sources = new Map([[stockId, Promise.resolve(stock)]]);
  return (id) => {
    const source = sources.get(id) ?? read(id);
    sources.set(id, source);
    return source;
  };
}

/** The source of anything that a campaign measures, its controls included. */
export async function controllerSource(db: Database, campaign: Campaign, id: string, notify: Notify): Promise<Source> {
  if (id === controlsOf(campaign).cubicId) return stockSource('cubic', notify);
  if (id === controlsOf(campaign).repairedId) return repairedSource(await stockOf(db, campaign.name));
  const setting = (await storedSettings(db, campaign.name)).find((each) => each.id === id);
  return setting ? fromPatch(await stockOf(db, campaign.name), setting.patch) : (await sourceReader(db, campaign))(id);
}
