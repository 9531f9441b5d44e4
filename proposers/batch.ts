import { isProposer } from '../campaign/origin.ts';
import { capacitiesOf } from '../campaign/plan.ts';
import { proposerNames } from '../campaign/proposer-names.ts';
import type { Source } from '../campaign/source.ts';
import { type Halt, shifted, type Slots } from '../campaign/work.ts';
import { deriveSeed } from '../statistics/random.ts';
import { type Campaign, markBudgetSpent } from '../store/campaigns.ts';
import { findFeedback } from '../store/feedback.ts';
import { commitInGroup } from '../store/group-commit.ts';
import { addReply, filledSlots, type Reply, sentBackReplies } from '../store/replies.ts';
import type { Round } from '../store/rounds.ts';
import { proposersOf } from '../store/spending.ts';
import { answerIn, flawOf } from './answer.ts';
import type { ProposerServices } from './services.ts';
import type { RequestScheduler } from './scheduler.ts';
import { turnAt } from './turns.ts';
import { priceOf, traitsOf } from './kinds.ts';
import { renderPrompt } from './prompt.ts';
import { ProposerFault } from './proposer.ts';
import { type Order, purchase, type Purchased } from './purchase.ts';
import { repairPrompt } from './repair.ts';

export interface BatchJob {
  campaign: Campaign;
  round: Round;
  sourceOf(id: string): Promise<Source>;
  /** No request starts after this. */
  cancelled: AbortSignal;
}

const faultsBeforeBackingOff = 3;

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
    private readonly job: BatchJob,
  ) {}

  async fill(slots: Slots): Promise<void> {
    const filled = await filledSlots(this.services.db, slots);
    const filling = (await this.wantedSlots(slots))
      .filter((slot) => !filled.has(slot))
      .map((slot) => this.fillSlot(slot));
    await Promise.all(filling.map((work) => work.catch((error: unknown) => void (this.fault = error))));
    // The reply that stopped the last proposer may have filled the last slot.
    if ((await proposersOf(this.services.db, slots.campaign)).every(({ stopped }) => stopped)) this.halt = 'stalled';
  }

  /** Past a round's own slots come those of its repairs, of which only a failed reply's is wanted. */
  private async wantedSlots(slots: Slots): Promise<number[]> {
    const { round } = this.job;
    if (slots.from < round.slots)
      return Array.from({ length: slots.to - slots.from }, (_, index) => slots.from + index);
    for (const reply of await sentBackReplies(this.services.db, shifted(slots, -round.slots))) {
      this.failed.set(reply.slot + round.slots, reply);
    }
    return [...this.failed.keys()];
  }

  private async fillSlot(slot: number): Promise<void> {
    const { campaign, round } = this.job;
    // Parents take turns too, so a round that the budget cuts short has bred from all of them.
    const turn = turnAt(
      round.quotas ?? capacitiesOf(campaign.savedReplies),
      Math.floor((slot % round.slots) / round.parents.length),
    );
    const writer = this.failed.get(slot)?.origin;
    let proposer: number | undefined = writer !== undefined && isProposer(writer) ? writer : turn.proposer;
    while (proposer !== undefined) {
      const asked: number = proposer;
      proposer = await this.scheduler.throttleOf(campaign, asked).enter(() => this.ask(asked, slot, turn.ordinal));
    }
  }

  /** Returns the proposer to ask instead, if this one is stopped. */
  private async ask(proposer: number, slot: number, ordinal: number): Promise<number | undefined> {
    const { campaign, cancelled } = this.job;
    cancelled.throwIfAborted();
    if (this.halt || (this.faultsInARow.get(proposer) ?? 0) >= faultsBeforeBackingOff) return undefined;
    const books = await proposersOf(this.services.db, campaign.name);
    if (books[proposer]?.stopped !== null) {
      const substitutes = [...books.keys()].filter((other) => !books[other]?.stopped && !campaign.savedReplies[other]);
      if (substitutes.length === 0) this.halt = 'stalled';
      return substitutes[slot % substitutes.length];
    }
    const key = `${campaign.name}/${this.job.round.round}/${slot}`;
    const purchased = await this.scheduler.purchases
      .run(key, () => this.buy(proposer, slot, ordinal))
      .catch((error: unknown) => this.backOff(proposer, error));
    this.faultsInARow.delete(proposer);
    if (purchased === 'stopped') return proposer;
    if (purchased === 'stored') return void this.stored++;
    this.halt = 'spent';
    await markBudgetSpent(this.services.db, campaign);
    return undefined;
  }

  private async buy(proposer: number, slot: number, ordinal: number): Promise<Purchased> {
    const { campaign, round, cancelled } = this.job;
    const { name, config } = campaign;
    const place = { campaign: name, round: round.round, slot, proposer };
    // An attempt before a pause may have got its reply since this one looked.
    if ((await filledSlots(this.services.db, { ...place, from: slot, to: slot + 1 })).size > 0) return 'stored';
    const parentId = round.parents[slot % round.parents.length] ?? '';
    const parent = await this.job.sourceOf(parentId);
    const prompt = await this.promptFor(slot, parentId, parent);
    const seed = deriveSeed(config.seed, 'reply', round.round, slot);
    const entry = config.proposers[proposer]!;
    const traits = traitsOf(entry);
    const writer = await traits.load({ services: this.services, campaign, index: proposer, round: round.round });
    const ask: Order['ask'] = (signal) => writer.propose({ parent, prompt, seed, ordinal, signal });
    const keep: Order['keep'] = (change, { text, cut }, flaw) => {
      // A reply with its verdict is not built, and so is never sent back: there is nothing in it to repair.
      const status = flaw !== undefined && answerIn(text) === '' ? 'unparsed' : null;
      return addReply(change, { ...place, parent: parentId, text, cut: cut ? 1 : 0, status, reason: flaw });
    };
    if (!traits.readsPrompt) {
      // ccforge writes this reply itself, so there is nothing to pay for.
      const proposal = await ask(cancelled);
      await commitInGroup(this.services.db, (change) => keep(change, proposal, undefined));
      return 'stored';
    }
    return purchase(this.services, this.scheduler, {
      account: { campaign: name, spender: proposer },
      budgetUsd: config.budget.usd,
      price: priceOf(entry),
      prompt,
      cancelled,
      pace: () => this.scheduler.throttleOf(campaign, proposer).pace(cancelled),
      ask,
      flawOf,
      keep,
      stopNotice: `The proposer ${proposerNames(config.proposers)[proposer]} is stopped.`,
    });
  }

  private async promptFor(slot: number, parentId: string, parent: Source): Promise<string> {
    const { campaign, round } = this.job;
    const about = { campaign: campaign.name, round: round.round, parent: parentId };
    const feedback = await findFeedback(this.services.db, about);
    const task = renderPrompt(parent, campaign.promptTemplate ?? undefined) + (feedback ? `\n${feedback}\n` : '');
    const failed = this.failed.get(slot);
    return failed ? repairPrompt(task, failed) : task;
  }

  private backOff(proposer: number, error: unknown): never {
    this.faultsInARow.set(proposer, (this.faultsInARow.get(proposer) ?? 0) + 1);
    if (error instanceof ProposerFault)
      this.scheduler.throttleOf(this.job.campaign, proposer).holdFor(error.details.retryAfterMs ?? 0);
    throw error;
  }
}
