import { BuildCache } from '../candidates/build-cache.ts';
import { count } from './metrics.ts';
import type { Services } from './services.ts';

export function buildCacheOf({ db, notify }: Services): BuildCache {
  return new BuildCache(db, notify, () => count('compiles', 1));
}
