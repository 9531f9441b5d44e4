import { existsSync } from 'node:fs';
import type { Patch } from '../evaluation/patch-outcomes.ts';

/** A file comes before a stored candidate of the same name. The store is slow to load, so only an id loads it. */
export async function patchesOf(candidates: string[], campaign?: string): Promise<Patch[]> {
  const patches: Patch[] = [];
  for (const name of candidates) {
    const isStored = /^([\da-fA-F]+|tuned)$/.test(name) && !existsSync(name);
    patches.push(isStored ? await (await import('./stored-patches.ts')).storedPatch(name, campaign) : name);
  }
  return patches;
}
