import { ApplicationFailure, CancelledFailure } from '@temporalio/activity';
import type { Halt, Slots } from '../campaign/work.ts';
import { type Campaign, getCampaign } from '../store/campaigns.ts';
import { getRound } from '../store/rounds.ts';
import { sourceReader } from '../candidates/sources.ts';
import { withHeartbeat } from './heartbeat.ts';
import { count } from './metrics.ts';
import type { Services } from './services.ts';
import { BatchAttempt } from '../proposers/batch.ts';
import type { RequestScheduler } from '../proposers/scheduler.ts';
import { Judging } from '../proposers/judge/judging.ts';
import { ProposerFault } from '../proposers/proposer.ts';

export interface GenerateActivities {
  /** Stores a reply for each empty slot. */
  generateReplies(slots: Slots): Promise<Halt | null>;
  /** Has the campaign's judge, if it has one, rate pairs of each proposer's candidates. */
  rateLikeness(campaign: string): Promise<void>;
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
        const nextRetryDelay = attempt.fault.details.retryAfterMs ?? (attempt.stored > 0 ? 1000 : undefined);
        throw ApplicationFailure.create({ message: attempt.fault.message, type: attempt.fault.name, nextRetryDelay });
      }),

    rateLikeness: (name) =>
      untilCancelled(async (cancelled) => {
        const campaign = await runningCampaign(name);
        const model = campaign.config.judge;
        if (model) await new Judging(services, scheduler, { campaign, model, cancelled }).rateAll();
      }),
  };
}
