import { setTimeout as sleep } from 'node:timers/promises';
import type { Campaign } from '../store/campaigns.ts';
import { type Charge, release, reserve, type SlotKey, writeOff } from '../store/spending.ts';
import type { ProposerServices } from './services.ts';
import type { Price } from './price.ts';
import { type Proposal, ProposerFault } from './proposer.ts';
import type { RequestScheduler } from './scheduler.ts';

export interface Order {
  place: SlotKey & { proposer: number };
  price: Price;
  /** No request starts after this. One that has been sent goes on, and its reply is kept. */
  cancelled: AbortSignal;
  /** Waits until the request may be sent. Throws once no new request should start. */
  pace(): Promise<void>;
  ask(signal: AbortSignal): Promise<Proposal>;
  /** Stores the reply and settles its charge, in one transaction. */
  keep(proposal: Proposal, charge: Charge): Promise<void>;
}

const waitForBudgetMs = 500;
const waitForStoreMs = 1000;

/** Gets one reply and stores it, within the budget. */
export async function purchase(
  services: ProposerServices,
  scheduler: RequestScheduler,
  campaign: Campaign,
  order: Order,
): Promise<'stored' | 'spent'> {
  const { db } = services;
  const { place, price } = order;
  const { mostUsd } = price;
  const key = { campaign: place.campaign, round: place.round, slot: place.slot };
  for (await order.pace(); mostUsd > 0; await order.pace()) {
    const answer = await reserve(
      db,
      { ...key, proposer: place.proposer, usd: mostUsd },
      campaign.config.budget.usd ?? Infinity,
    );
    if (answer === 'spent') return answer;
    if (answer === 'reserved') break;
    await sleep(waitForBudgetMs);
  }

  if (order.cancelled.aborted) await release(db, key);
  order.cancelled.throwIfAborted();
  let proposal;
  try {
    proposal = await scheduler.send(mostUsd, order.ask);
  } catch (error) {
    const free = error instanceof ProposerFault && !error.details.billed;
    if (mostUsd > 0) await (free ? release(db, key) : writeOffSlot(services, key));
    throw error;
  }
  const usage = proposal.usage ?? { inputTokens: 0, outputTokens: 0 };
  const charge = { ...usage, usd: price.usdFor(usage) };
  // Failing here would buy the reply again, so it is held until the store takes it.
  for (;;) {
    try {
      await order.keep(proposal, charge);
      return 'stored';
    } catch (error) {
      services.log.warn({ campaign: campaign.name }, `Holding a reply until the store takes it: ${String(error)}`);
      await sleep(waitForStoreMs, undefined, { signal: scheduler.abandoned });
    }
  }
}

export function writeOffSlot({ db }: ProposerServices, key: SlotKey): Promise<void> {
  return db.transaction().execute((change) => writeOff(change, key));
}
