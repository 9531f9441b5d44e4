import { proposerNames } from '../campaign/proposer-names.ts';
import type { Source } from '../campaign/source.ts';
import type { Halt, Slots } from '../campaign/work.ts';
import { deriveSeed } from '../statistics/random.ts';
import { type Campaign, markBudgetSpent } from '../store/campaigns.ts';
import { conversationsUnderWay } from '../store/conversations.ts';
import { commitInGroup } from '../store/group-commit.ts';
import { addReply, filledSlots } from '../store/replies.ts';
import type { Round } from '../store/rounds.ts';
import { proposersOf } from '../store/spending.ts';
import { answerIn, flawOf } from './answer.ts';
import type { ProposerServices } from './services.ts';
import type { RequestScheduler } from './scheduler.ts';
import { priceOf, traitsOf } from './kinds.ts';
import { ProposerFault } from './proposer.ts';
import { type Order, purchase, type Purchased } from './purchase.ts';
import { promptFor } from './slot-prompt.ts';
import { type EmptySlot, emptySlots, substituteFor } from './slots.ts';

export interface BatchJob {
  campaign: Campaign;
  round: Round;
  sourceOf(id: string): Promise<Source>;
  /** No request starts after this. */
  cancelled: AbortSignal;
}

const faultsBeforeBackingOff = 3;

/** One try at filling a batch's empty slots, but for those that conversations fill. */
export class BatchAttempt {
  stored = 0;
  halt: Halt | null = null;
  /** The latest fault that may heal. With one, some slots are still empty. */
  fault: unknown;
  private readonly faultsInARow = new Map<number, number>();

  constructor(
    private readonly services: ProposerServices,
    private readonly scheduler: RequestScheduler,
    private readonly job: BatchJob,
  ) {}

  async fill(slots: Slots): Promise<void> {
    const { campaign, round } = this.job;
    const underWay = await conversationsUnderWay(this.services.db, campaign.name, round.round);
    const isHeld = ({ slot }: EmptySlot): boolean => underWay.has(slot) && this.converses(underWay.get(slot)!);
    const filling = (await emptySlots(this.services.db, campaign, round, slots))
      .filter((empty) => !isHeld(empty))
      .map((empty) => this.fillSlot(empty));
    await Promise.all(filling.map((work) => work.catch((error: unknown) => void (this.fault = error))));
    // The reply that stopped the last proposer may have filled the last slot.
    if ((await proposersOf(this.services.db, slots.campaign)).every(({ stopped }) => stopped)) this.halt = 'stalled';
  }

  private converses(proposer: number): boolean {
    return traitsOf(this.job.campaign.config.proposers[proposer]!).conversing !== undefined;
  }

  private async fillSlot(empty: EmptySlot): Promise<void> {
    const { campaign } = this.job;
    let proposer: number | undefined = empty.proposer;
    while (proposer !== undefined) {
      const asked: number = proposer;
      const ask = (): Promise<number | undefined> => this.ask(asked, empty);
      // The places of a proposer that converses are taken for long, and it is only asked whether it is stopped.
      proposer = await (this.converses(asked) ? ask() : this.scheduler.throttleOf(campaign, asked).enter(ask));
    }
  }

  /** Returns the proposer to ask instead, if this one is stopped. */
  private async ask(proposer: number, empty: EmptySlot): Promise<number | undefined> {
    const { campaign, cancelled } = this.job;
    cancelled.throwIfAborted();
    if (this.halt || (this.faultsInARow.get(proposer) ?? 0) >= faultsBeforeBackingOff) return undefined;
    const books = await proposersOf(this.services.db, campaign.name);
    if (books[proposer]?.stopped !== null) {
      const substitute = substituteFor(campaign, books, empty.slot);
      if (substitute === undefined) this.halt = 'stalled';
      return substitute;
    }
    if (this.converses(proposer)) return undefined;
    const key = `${campaign.name}/${this.job.round.round}/${empty.slot}`;
    const purchased = await this.scheduler.purchases
      .run(key, () => this.buy(proposer, empty))
      .catch((error: unknown) => this.backOff(proposer, error));
    this.faultsInARow.delete(proposer);
    if (purchased === 'stopped') return proposer;
    if (purchased === 'stored') return void this.stored++;
    this.halt = 'spent';
    await markBudgetSpent(this.services.db, campaign);
    return undefined;
  }

  private async buy(proposer: number, empty: EmptySlot): Promise<Purchased> {
    const { slot, parentId, ordinal } = empty;
    const { campaign, round, cancelled } = this.job;
    const { name, config } = campaign;
    const place = { campaign: name, round: round.round, slot, proposer };
    // An attempt before a pause may have got its reply since this one looked.
    if ((await filledSlots(this.services.db, { ...place, from: slot, to: slot + 1 })).size > 0) return 'stored';
    const parent = await this.job.sourceOf(parentId);
    const prompt = await promptFor(this.services.db, campaign, round.round, empty, parent);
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

  private backOff(proposer: number, error: unknown): never {
    this.faultsInARow.set(proposer, (this.faultsInARow.get(proposer) ?? 0) + 1);
    if (error instanceof ProposerFault)
      this.scheduler.throttleOf(this.job.campaign, proposer).holdFor(error.details.retryAfterMs ?? 0);
    throw error;
  }
}
