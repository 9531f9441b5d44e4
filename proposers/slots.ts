import { isProposer } from '../campaign/origin.ts';
import { capacitiesOf } from '../campaign/plan.ts';
import { shifted, type Slots } from '../campaign/work.ts';
import type { Campaign } from '../store/campaigns.ts';
import { filledSlots, type Reply, sentBackReplies } from '../store/replies.ts';
import type { Round } from '../store/rounds.ts';
import type { Books } from '../store/spending.ts';
import type { Database } from '../store/tables.ts';
import { turnAt } from './turns.ts';

/** A slot that wants a reply. */
export interface EmptySlot {
  slot: number;
  parentId: string;
  /** Whose turn it is. */
  proposer: number;
  /** How many turns that proposer has had with this parent. */
  ordinal: number;
  /** For a repair, the reply that failed. */
  failed?: Reply;
}

/** Past a round's own slots come those of its repairs, of which only a failed reply's is wanted. */
export async function emptySlots(db: Database, campaign: Campaign, round: Round, slots: Slots): Promise<EmptySlot[]> {
  const filled = await filledSlots(db, slots);
  const wanted: Pick<EmptySlot, 'slot' | 'failed'>[] =
    slots.from < round.slots
      ? Array.from({ length: slots.to - slots.from }, (_, index) => ({ slot: slots.from + index }))
      : (await sentBackReplies(db, shifted(slots, -round.slots))).map((failed) => {
          return { slot: failed.slot + round.slots, failed };
        });
  return wanted
    .filter(({ slot }) => !filled.has(slot))
    .map(({ slot, failed }) => {
      // Parents take turns too, so a round that the budget cuts short has bred from all of them.
      const { proposer, ordinal } = turnAt(
        round.quotas ?? capacitiesOf(campaign.savedReplies),
        Math.floor((slot % round.slots) / round.parents.length),
      );
      const parentId = round.parents[slot % round.parents.length] ?? '';
      const writer = failed && isProposer(failed.origin) ? failed.origin : proposer;
      return { slot, parentId, proposer: writer, ordinal, failed };
    });
}

/** Who fills a slot in the place of a stopped proposer, if anyone is left. */
export function substituteFor(campaign: Campaign, books: Books[], slot: number): number | undefined {
  const substitutes = [...books.keys()].filter((other) => !books[other]?.stopped && !campaign.savedReplies[other]);
  return substitutes[slot % substitutes.length];
}
