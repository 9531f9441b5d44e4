import type { Campaign } from '../store/campaigns.ts';
import { familyTree } from '../store/feedback.ts';
import { proposersOf } from '../store/spending.ts';
import type { Database } from '../store/tables.ts';
import { repliesInRound } from '../store/tallies.ts';
import { priceOf } from '../proposers/kinds.ts';

/** By tokens and prices, since a request that was lost must not change the search. */
async function replyPrices(db: Database, { name, config }: Campaign): Promise<number[]> {
  const prices = (await proposersOf(db, name)).map(({ replies, inputTokens, outputTokens }, proposer) => {
    const usage = { inputTokens: inputTokens / (replies || 1), outputTokens: outputTokens / (replies || 1) };
    return priceOf(config.proposers[proposer]!).usdFor(usage);
  });
  // A free proposer counts as the cheapest one, or it would take every turn.
  const cheapest = Math.min(...prices.filter((usd) => usd > 0));
  return prices.map((usd) => usd || (Number.isFinite(cheapest) ? cheapest : 1));
}

/** For each proposer, what its confirmed candidates of that round gained over their parents, for each dollar. */
export async function meritsOf(db: Database, campaign: Campaign, round: number): Promise<number[]> {
  const tree = await familyTree(db, campaign.name);
  const scores = new Map(tree.map(({ id, confirmed, estimate }) => [id, confirmed ?? estimate]));
  const replies = await repliesInRound(db, campaign.name, round);
  return (await replyPrices(db, campaign)).map((usd, proposer) => {
    const gain = tree
      .filter((child) => child.round === round && child.origin === proposer && child.failure === null)
      .reduce(
        (sum, { confirmed, parent }) => sum + Math.max(0, (confirmed ?? -Infinity) - (scores.get(parent) ?? 0)),
        0,
      );
    return gain / (usd * (replies.get(proposer) ?? 1));
  });
}
