import type { Lane } from '../../campaign/conversation.ts';
import type { Slots } from '../../campaign/work.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { conversationsUnderWay } from '../../store/conversations.ts';
import { getRound } from '../../store/rounds.ts';
import { proposersOf } from '../../store/spending.ts';
import type { Database } from '../../store/tables.ts';
import { traitsOf } from '../kinds.ts';
import { emptySlots, substituteFor } from '../slots.ts';

/** The conversations that a batch's empty slots need, for each proposer. Null once no slot is empty. */
export async function listConversations(db: Database, campaign: Campaign, slots: Slots): Promise<Lane[] | null> {
  const { name, config } = campaign;
  const empty = await emptySlots(db, campaign, await getRound(db, name, slots.round), slots);
  if (empty.length === 0) return null;
  const [books, underWay] = [await proposersOf(db, name), await conversationsUnderWay(db, name, slots.round)];
  const converses = (proposer: number): boolean => traitsOf(config.proposers[proposer]!).conversing !== undefined;
  const holders = empty
    .map(({ slot, proposer }) => {
      const able = books[proposer]?.stopped === null ? proposer : substituteFor(campaign, books, slot);
      const begunBy = underWay.get(slot);
      return { slot, holder: begunBy !== undefined && converses(begunBy) ? begunBy : able };
    })
    // Those under way go first, so that the end of the budget finds them open and takes their best versions.
    .toSorted((a, b) => Number(underWay.has(b.slot)) - Number(underWay.has(a.slot)) || a.slot - b.slot);
  return config.proposers.flatMap((entry, proposer) => {
    const { conversing, concurrency } = traitsOf(entry);
    const conversations = holders
      .filter(({ holder }) => holder === proposer)
      .map(({ slot }) => ({ campaign: name, round: slots.round, slot, proposer }));
    return conversing ? [{ conversations, concurrency, callsWithinTurn: conversing.callsWithinTurn }] : [];
  });
}
