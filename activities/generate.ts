import { setTimeout as sleep } from 'node:timers/promises';
import { ApplicationFailure, CancelledFailure } from '@temporalio/activity';
import type { ConversationRef, Standing } from '../campaign/conversation.ts';
import type { Halt, Slots } from '../campaign/work.ts';
import { type Campaign, getCampaign } from '../store/campaigns.ts';
import { waitingCalls } from '../store/conversations.ts';
import { getRound } from '../store/rounds.ts';
import { sourceReader } from '../candidates/sources.ts';
import { withHeartbeat } from './heartbeat.ts';
import { count } from './metrics.ts';
import type { Services } from './services.ts';
import { BatchAttempt } from '../proposers/batch.ts';
import { ConversationHost } from '../proposers/conversation/host.ts';
import { callPollMs } from '../proposers/conversation/live-calls.ts';
import type { RequestScheduler } from '../proposers/scheduler.ts';
import { Judging } from '../proposers/judge/judging.ts';
import { ProposerFault } from '../proposers/proposer.ts';

export interface GenerateActivities {
  /** Stores a reply for each empty slot. */
  generateReplies(slots: Slots): Promise<Halt | null>;
  /** Writes a conversation's brief, unless it has begun. */
  openConversation(conversation: ConversationRef): Promise<Standing>;
  /** Stores a model's turn with its calls, or runs a command to its end. */
  takeTurn(conversation: ConversationRef, turn: number): Promise<Standing>;
  /** Waits until a running command has calls without an answer, and returns their numbers. */
  awaitCalls(conversation: ConversationRef): Promise<number[]>;
  /** Has the campaign's judge, if it has one, rate pairs of each proposer's candidates. */
  rateLikeness(campaign: string): Promise<void>;
}

function retriedFailure({ message, name, details }: ProposerFault, delayMs?: number): ApplicationFailure {
  return ApplicationFailure.create({ message, type: name, nextRetryDelay: details.retryAfterMs ?? delayMs });
}

export function generateActivities(services: Services, scheduler: RequestScheduler): GenerateActivities {
  const { db } = services;

  /** A worker with a grace time cancels its activities late, and no request should start meanwhile. */
  function untilCancelled<Result>(work: (cancelled: AbortSignal) => Promise<Result>): Promise<Result> {
    return withHeartbeat(({ signal }) =>
      work(AbortSignal.any([signal, scheduler.closed])).catch((error: unknown) => {
        throw scheduler.closed.aborted ? new CancelledFailure('The worker is stopping.') : error;
      }),
    );
  }

  /** A pause or a cancellation that found no worker up reaches the workflow no sooner than its waiting activities start. */
  async function runningCampaign(name: string): Promise<Campaign> {
    const campaign = await getCampaign(db, name);
    if (campaign.state === 'running') return campaign;
    throw ApplicationFailure.create({ message: `${name} is ${campaign.state}.`, category: 'BENIGN' });
  }

  async function hostOf(conversation: ConversationRef): Promise<ConversationHost> {
    return new ConversationHost(services, scheduler, await runningCampaign(conversation.campaign), conversation);
  }

  return {
    generateReplies: (slots) =>
      untilCancelled(async (cancelled) => {
        const campaign = await runningCampaign(slots.campaign);
        const round = await getRound(db, slots.campaign, slots.round);
        const sourceOf = await sourceReader(db, campaign);
        const attempt = new BatchAttempt(services, scheduler, { campaign, round, sourceOf, cancelled });
        await attempt.fill(slots);
        count('replies', attempt.stored);
        if (attempt.fault !== undefined) cancelled.throwIfAborted();
        if (attempt.halt || attempt.fault === undefined) return attempt.halt;
        if (!(attempt.fault instanceof ProposerFault)) throw attempt.fault;
        // Temporal's back-off grows with every attempt, which is right only while nothing gets through.
        throw retriedFailure(attempt.fault, attempt.stored > 0 ? 1000 : undefined);
      }),

    openConversation: (conversation) => untilCancelled(async () => (await hostOf(conversation)).open()),

    takeTurn: (conversation, turn) =>
      untilCancelled(async (cancelled) =>
        (await hostOf(conversation)).takeTurn(turn, cancelled).catch((error: unknown) => {
          throw error instanceof ProposerFault ? retriedFailure(error) : error;
        }),
      ),

    awaitCalls: (conversation) =>
      untilCancelled(async (signal) => {
        for (; ; await sleep(callPollMs, undefined, { signal })) {
          const waiting = await waitingCalls(db, conversation);
          if (waiting.length > 0) return waiting;
        }
      }),

    rateLikeness: (name) =>
      untilCancelled(async (cancelled) => {
        const campaign = await runningCampaign(name);
        const model = campaign.config.judge;
        if (model) await new Judging(services, scheduler, { campaign, model, cancelled }).rateAll();
      }),
  };
}
