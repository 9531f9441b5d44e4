import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { LimitFunction } from 'p-limit';
import type { BuildCache } from '../../candidates/build-cache.ts';
import type { Database } from '../../store/tables.ts';

/** What one attempt at building for a campaign works with. */
export interface Building {
  db: Database;
  builds: BuildCache;
  cores: LimitFunction;
  signal: AbortSignal;
  onProgress(built: number, of: number): void;
}

/** Gives each item a turn on the cores, and returns the results in their order. */
export function buildEach<Item, Result>(
  { cores, signal, onProgress }: Building,
  items: Item[],
  build: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  let built = 0;
  return Promise.all(
    items.map((item, index) =>
      cores(async () => {
        // A run of repeats and failures starts no process, and would keep heartbeats from their turn.
        await yieldTurn(undefined, { signal });
        const result = await build(item, index);
        onProgress(++built, items.length);
        return result;
      }),
    ),
  );
}
