import { capacitiesOf } from '../campaign/plan.ts';
import { proposerNames } from '../campaign/proposer-names.ts';
import type { Source } from '../campaign/source.ts';
import { type Halt, shifted, type Slots } from '../campaign/work.ts';
import { deriveSeed } from '../statistics/random.ts';
import { type Campaign, markBudgetSpent } from '../store/campaigns.ts';
import { findFeedback } from '../store/feedback.ts';
import { addReply, filledSlots, type Reply, sentBackReplies } from '../store/replies.ts';
import type { Round } from '../store/rounds.ts';
import { proposersOf, stopProposer } from '../store/spending.ts';
import type { ProposerServices } from './services.ts';
import type { RequestScheduler } from './scheduler.ts';
import { turnAt } from './turns.ts';
import { priceOf } from './price.ts';
import { renderPrompt } from './prompt.ts';
import { ProposerFault } from './proposer.ts';
import { proposerAt } from './proposers.ts';
import { purchase } from './purchase.ts';
import { repairPrompt } from './repair.ts';

export interface Attempt {
  campaign: Campaign;
  round: Round;
  sourceOf(id: string): Promise<Source>;
  /** No request starts after this. */
  cancelled: AbortSignal;
}

const faultsBeforeBackingOff = 3;

export const slotKey = (campaign: string, round: number, slot: number): string => `${campaign}/${round}/${slot}`;

/** One try at filling a batch's empty slots. */
export class BatchAttempt {
  stored = 0;
  halt: Halt | null = null;
  /** The latest fault that may heal. With one, some slots are still empty. */
  fault: unknown;
  private readonly faultsInARow = new Map<number, number>();
  /** For each slot of a repair, the reply that failed. */
  private readonly failed = new Map<number, Reply>();

  constructor(
    private readonly services: ProposerServices,
    private readonly scheduler: RequestScheduler,
    private readonly attempt: Attempt,
  ) {}

  async fill(slots: Slots): Promise<void> {
    const filled = await filledSlots(this.services.db, slots);
    const filling = (await this.wantedSlots(slots))
      .filter((slot) => !filled.has(slot))
      .map((slot) => this.fillSlot(slot));
    await Promise.all(filling.map((work) => work.catch((error: unknown) => void (this.fault = error))));
  }

  /** Past a round's own slots come those of its repairs, of which only a failed reply's is wanted. */
  private async wantedSlots(slots: Slots): Promise<number[]> {
    const { round } = this.attempt;
    if (slots.from < round.slots)
      return Array.from({ length: slots.to - slots.from }, (_, index) => slots.from + index);
    for (const reply of await sentBackReplies(this.services.db, shifted(slots, -round.slots))) {
      this.failed.set(reply.slot + round.slots, reply);
    }
    return [...this.failed.keys()];
  }

  private async fillSlot(slot: number): Promise<void> {
    const { campaign, round } = this.attempt;
    // Parents take turns too, so a round that the budget cuts short has bred from all of them.
    const turn = turnAt(
      round.quotas ?? capacitiesOf(campaign.savedReplies),
      Math.floor((slot % round.slots) / round.parents.length),
    );
    let proposer: number | undefined = this.failed.get(slot)?.proposer ?? turn.proposer;
    while (proposer !== undefined) {
      const asked: number = proposer;
      proposer = await this.scheduler.gateOf(campaign, asked).enter(() => this.ask(asked, slot, turn.ordinal));
    }
  }

  /** Returns the proposer to ask instead, if this one is stopped. */
  private async ask(proposer: number, slot: number, ordinal: number): Promise<number | undefined> {
    const { campaign, cancelled } = this.attempt;
    cancelled.throwIfAborted();
    if (this.halt || (this.faultsInARow.get(proposer) ?? 0) >= faultsBeforeBackingOff) return undefined;
    const live = (await proposersOf(this.services.db, campaign.name)).filter(({ stopped }) => stopped === null);
    if (!live.some((row) => row.proposer === proposer)) {
      const substitutes = live.filter((row) => !campaign.savedReplies[row.proposer]);
      if (substitutes.length === 0) this.halt = 'stalled';
      return substitutes[slot % substitutes.length]?.proposer;
    }
    try {
      await this.buy(proposer, slot, ordinal);
      this.faultsInARow.delete(proposer);
      return undefined;
    } catch (error) {
      return this.onFault(proposer, error);
    }
  }

  private async buy(proposer: number, slot: number, ordinal: number): Promise<void> {
    const { campaign, round, cancelled } = this.attempt;
    const { db } = this.services;
    const parentId = round.parents[slot % round.parents.length] ?? '';
    const place = { campaign: campaign.name, round: round.round, slot, proposer };
    const config = campaign.config.proposers[proposer];
    const outcome = await this.scheduler.purchases.run(slotKey(campaign.name, round.round, slot), async () => {
      // An attempt before a pause may have got its reply since this one looked.
      if ((await filledSlots(db, { ...place, from: slot, to: slot + 1 })).size > 0) return 'stored';
      const parent = await this.attempt.sourceOf(parentId);
      const feedback = await findFeedback(db, { campaign: campaign.name, round: round.round, parent: parentId });
      const task = renderPrompt(parent, campaign.promptTemplate ?? undefined) + (feedback ? `\n${feedback}\n` : '');
      const failed = this.failed.get(slot);
      const prompt = failed ? repairPrompt(task, failed) : task;
      const seed = deriveSeed(campaign.config.seed, 'reply', round.round, slot);
      return purchase(this.services, this.scheduler, campaign, {
        ...{ place, cancelled },
        price: priceOf(config, prompt),
        pace: () => this.scheduler.gateOf(campaign, proposer).pace(cancelled),
        ask: (signal) =>
          proposerAt(this.services, campaign, proposer, round.round).propose({
            parent,
            prompt,
            seed,
            ordinal,
            signal,
          }),
        keep: ({ text, cut }, charge) => addReply(db, { ...place, parent: parentId, text, cut: cut ? 1 : 0 }, charge),
      });
    });
    if (outcome === 'stored') return void this.stored++;
    this.halt = 'spent';
    await markBudgetSpent(db, campaign);
  }

  private async onFault(proposer: number, error: unknown): Promise<number> {
    const { campaign } = this.attempt;
    const name = proposerNames(campaign.config.proposers)[proposer];
    if (error instanceof ProposerFault && !error.details.heals) {
      const first = await stopProposer(this.services.db, campaign.name, proposer, error.message);
      if (first)
        this.services.log.error({ campaign: campaign.name }, `The proposer ${name} is stopped. ${error.message}`);
      return proposer;
    }
    this.faultsInARow.set(proposer, (this.faultsInARow.get(proposer) ?? 0) + 1);
    if (error instanceof ProposerFault)
      this.scheduler.gateOf(campaign, proposer).holdFor(error.details.retryAfterMs ?? 0);
    throw error;
  }
}
