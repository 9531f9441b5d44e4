import type { Margins } from '../compare/margins.ts';
import type { Arena } from './arena.ts';
import type { Budget } from './budget.ts';
import type { Space } from './space/space.ts';

/** What the stages of a challenge share. */
export interface Context {
  arena: Arena;
  budget: Budget;
  space: Space;
  margins: Margins;
  /** Searching and shrinking use the runs that `compare` takes with this seed, so that it meets the same crashes. */
  seed: number;
}
