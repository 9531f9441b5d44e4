import { LRUCache } from 'lru-cache';
import type { Source } from '../../campaign/source.ts';
import { foldArithmetic } from './fold.ts';
import { type Names, namesOf } from './names.ts';

// A controller's signed and floating-point numbers are its own, and any unsigned one may be widened to 64 bits.
const namesByParent = new LRUCache<string, Names, Source>({
  max: 256,
  memoMethod: (_key, _stale, { context }) => namesOf(context, () => 'uint32_t'),
});

/** A definition that has just been mutated from `before`, written as a person would. The parser must be loaded. */
export function withPlainNumbers(definition: string, before: string, parent: Source): string {
  const names = namesByParent.memo(parent.header + parent.code, { context: parent });
  return foldArithmetic(definition, { names, before, keepsValues: false });
}
