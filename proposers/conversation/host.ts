import type { ConversationRef, Ending, Standing } from '../../campaign/conversation.ts';
import { proposerNames } from '../../campaign/proposer-names.ts';
import { sourceReader } from '../../candidates/sources.ts';
import { deriveSeed } from '../../statistics/random.ts';
import { type Campaign, markBudgetSpent } from '../../store/campaigns.ts';
import {
  addCalls,
  addTurn,
  beginConversation,
  type Conversation,
  endConversation,
  findConversation,
  getConversation,
} from '../../store/conversations.ts';
import { getRound } from '../../store/rounds.ts';
import { proposersOf } from '../../store/spending.ts';
import type { Database } from '../../store/tables.ts';
import { flawOf } from '../answer.ts';
import type { Conversing } from '../kind.ts';
import { priceOf, traitsOf } from '../kinds.ts';
import { ProposerFault } from '../proposer.ts';
import { purchase, type Purchased } from '../purchase.ts';
import type { RequestScheduler } from '../scheduler.ts';
import type { ProposerServices } from '../services.ts';
import { promptFor } from '../slot-prompt.ts';
import { emptySlots, substituteFor } from '../slots.ts';
import { measuringSection } from './brief.ts';
import type { Conversant, TakenTurn } from './conversant.ts';
import { liveCalls } from './live-calls.ts';
import { digestOfNotes } from './notes.ts';
import { bestCall, quotaRefusal } from './versions.ts';

function standingOf({ ending, turns, calls }: Conversation): Standing {
  const waiting = calls.filter(({ answer }) => answer === null).map(({ number }) => number);
  return { state: ending === null ? 'open' : 'ended', turns: turns.length, waiting, halt: null };
}

const left: Standing = { state: 'left', turns: 0, waiting: [], halt: null };

/** Holds one conversation with its proposer, a turn at a time. All that it knows of earlier turns is in the store. */
export class ConversationHost {
  private readonly db: Database;
  private readonly conversing: Conversing | undefined;

  constructor(
    private readonly services: ProposerServices,
    private readonly scheduler: RequestScheduler,
    private readonly campaign: Campaign,
    private readonly ref: ConversationRef,
  ) {
    this.db = services.db;
    this.conversing = traitsOf(campaign.config.proposers[ref.proposer]!).conversing;
  }

  /** Writes the brief once, since every turn must send the same. */
  async open(): Promise<Standing> {
    const { db, campaign, ref, conversing } = this;
    const slots = { ...ref, from: ref.slot, to: ref.slot + 1 };
    const [empty] = await emptySlots(db, campaign, await getRound(db, ref.campaign, ref.round), slots);
    if (!empty || !conversing) return left;
    const begun = await findConversation(db, ref);
    if (begun?.proposer === ref.proposer) return standingOf(begun);
    const parent = await (await sourceReader(db, campaign))(empty.parentId);
    const conversant = await this.conversant(conversing);
    const task = await promptFor(db, campaign, ref.round, empty, parent);
    const sections = [
      (conversant.taskOf?.(task, parent) ?? task).trimEnd(),
      await digestOfNotes(db, ref.campaign, empty.parentId),
      measuringSection(conversing.measurements, conversant.instructions(parent), campaign),
    ];
    const prompt = `${sections.filter(Boolean).join('\n\n')}\n`;
    await beginConversation(db, { ...ref, parent: empty.parentId, prompt });
    return standingOf(await getConversation(db, ref));
  }

  /** Buys and stores this turn, unless the store has it. No request starts after `cancelled`. */
  async takeTurn(turn: number, cancelled: AbortSignal): Promise<Standing> {
    const { db, campaign, ref, scheduler, conversing } = this;
    if (!conversing) return left;
    const throttle = scheduler.throttleOf(campaign, ref.proposer);
    const purchased = await scheduler.purchases
      .run(`${ref.campaign}/${ref.round}/${ref.slot}/${turn}`, () =>
        throttle.enter(() => this.buy(conversing, turn, cancelled)),
      )
      .catch((error: unknown) => {
        if (error instanceof ProposerFault) throttle.holdFor(error.details.retryAfterMs ?? 0);
        throw error;
      });
    if (purchased === 'stored') return standingOf(await getConversation(db, ref));
    if (purchased === 'stopped') {
      // With nobody to take its place the campaign pauses, and this conversation goes on when it is resumed.
      const books = await proposersOf(db, ref.campaign);
      if (substituteFor(campaign, books, ref.slot) === undefined) return { ...left, halt: 'stalled' };
      return this.cutShort('stopped', ({ calls }) => calls.length > 0);
    }
    await markBudgetSpent(db, campaign);
    // One that has nothing to reply with stays open, and goes on if the budget is raised.
    return { ...(await this.cutShort('budget', (conversation) => Boolean(bestCall(conversation)))), halt: 'spent' };
  }

  private conversant({ load }: Conversing): Promise<Conversant> {
    return load({ services: this.services, campaign: this.campaign, index: this.ref.proposer, round: this.ref.round });
  }

  private async cutShort(ending: Ending, ends: (conversation: Conversation) => boolean): Promise<Standing> {
    const conversation = await getConversation(this.db, this.ref);
    if (!ends(conversation)) return left;
    await endConversation(this.db, this.ref, ending);
    return standingOf({ ...conversation, ending });
  }

  private async buy(conversing: Conversing, turn: number, cancelled: AbortSignal): Promise<Purchased> {
    const { db, campaign, ref, scheduler } = this;
    const { config } = campaign;
    const quota = conversing.measurements;
    const conversation = await getConversation(db, ref);
    if (conversation.ending !== null || conversation.turns.length > turn) return 'stored';
    if (conversing.callsWithinTurn && conversation.calls.length >= quota && bestCall(conversation)) {
      // It was killed with nothing left to measure, so starting it again would only cost.
      await endConversation(db, ref, 'quota');
      return 'stored';
    }
    const conversant = await this.conversant(conversing);
    const parent = await (await sourceReader(db, campaign))(conversation.parent);
    const seed = deriveSeed(config.seed, 'reply', ref.round, ref.slot, ...(turn > 0 ? [turn] : []));
    const live = liveCalls(db, conversation, quota, scheduler.closed);
    const purchased = await purchase(this.services, scheduler, {
      account: { campaign: ref.campaign, spender: ref.proposer },
      budgetUsd: config.budget.usd,
      price: priceOf(config.proposers[ref.proposer]!),
      prompt: conversant.textOf(conversation),
      cancelled,
      pace: () => scheduler.throttleOf(campaign, ref.proposer).pace(cancelled),
      ask: (signal) => conversant.takeTurn({ conversation, parent, seed, signal, live }),
      flawOf: (taken) => flawOfTurn(taken, conversation),
      keep: (change, taken: TakenTurn, flaw) => keepTurn(change, conversation, quota, taken, flaw ?? taken.failure),
      stopNotice: `The proposer ${proposerNames(config.proposers)[ref.proposer]} is stopped.`,
    });
    if (purchased === 'stored') await this.warnOfFailure();
    return purchased;
  }

  /** A failure that a measured version makes up for does not stop its proposer, so nothing else would tell of it. */
  private async warnOfFailure(): Promise<void> {
    const { campaign, round, slot } = this.ref;
    const conversation = await getConversation(this.db, this.ref);
    const flaw = conversation.turns.at(-1)?.flaw;
    if (!flaw || !bestCall(conversation)) return;
    const warning = `The conversation ${round}:${slot} failed after measuring, so its best version is the reply. ${flaw}`;
    this.services.log.warn({ campaign }, warning);
  }
}

/** A turn need not say anything if it calls, leaves files, or has a measured version to fall back on. */
function flawOfTurn(taken: TakenTurn, conversation: Conversation): string | undefined {
  const speaksOtherwise =
    taken.calls?.length || taken.leftPatch !== undefined || taken.failure || bestCall(conversation);
  return !taken.cut && speaksOtherwise ? undefined : flawOf(taken);
}

async function keepTurn(
  change: Database,
  conversation: Conversation,
  quota: number,
  { text, message = null, leftPatch, calls = [] }: TakenTurn,
  flaw: string | undefined,
): Promise<void> {
  const [turn, used] = [conversation.turns.length, conversation.calls.length];
  const stored = { turn, text, message, leftPatch: leftPatch ?? null, flaw: flaw ?? null };
  if (!(await addTurn(change, conversation, stored))) return;
  if (flaw !== undefined) return endConversation(change, conversation, 'failed');
  if (calls.length === 0) return endConversation(change, conversation, 'answered');
  const numbered = calls.map(({ mistake, ...call }, index) => {
    const number = used + index + 1;
    return { ...call, number, turn, answer: number > quota ? quotaRefusal(quota) : (mistake ?? null) };
  });
  await addCalls(change, conversation, numbered);
  // It has had its turn to answer since the quota ended.
  if (used >= quota) await endConversation(change, conversation, 'quota');
}
