import { setMaxListeners } from 'node:events';
import { ApplicationFailure, CancelledFailure } from '@temporalio/activity';
import type { Halt, Slots } from '../campaign/work.ts';
import { type Campaign, getCampaign } from '../store/campaigns.ts';
import { getRound } from '../store/rounds.ts';
import { judgeNumber, type Reservation, reservationsOf } from '../store/spending.ts';
import { sourceReader } from '../candidates/sources.ts';
import { withHeartbeat } from './heartbeat.ts';
import { InFlight } from '../campaign/in-flight.ts';
import { count } from './metrics.ts';
import type { Services } from './services.ts';
import { BatchAttempt, slotKey, type Traffic } from '../proposers/batch.ts';
import { Gate } from '../proposers/gate.ts';
import { Judging } from '../proposers/judge/judging.ts';
import { ProposerFault } from '../proposers/proposer.ts';
import { writeOffSlot } from '../proposers/purchase.ts';

export interface GenerateActivities {
  /** Stores a reply for each empty slot. */
  generateReplies(slots: Slots): Promise<Halt | null>;
  /** Has the campaign's judge, if it has one, rate pairs of each proposer's candidates. */
  rateLikeness(campaign: string): Promise<void>;
}

const customConcurrency = 8;

/** `stopping` aborts the requests in flight, which a pause or a cancellation lets finish. */
export function generateActivities(services: Services, stopping: AbortSignal): GenerateActivities {
  const { db } = services;
  // Each request in flight listens.
  setMaxListeners(Infinity, stopping);
  const gates = new Map<string, Gate>();
  const traffic: Traffic = {
    requests: new InFlight(),
    gateOf({ name, config }: Campaign, proposer: number) {
      const gate = gates.get(`${name}/${proposer}`) ?? new Gate();
      gates.set(`${name}/${proposer}`, gate);
      const settings = proposer === judgeNumber ? config.judge : config.proposers[proposer];
      if (settings && 'concurrency' in settings) gate.configure(settings.concurrency, settings.requestsPerMinute);
      if (settings && 'custom' in settings) gate.configure(customConcurrency);
      return gate;
    },
  };

  async function writeOffLostRequests(campaign: string, isOurs: (held: Reservation) => boolean): Promise<void> {
    for (const held of await reservationsOf(db, campaign)) {
      if (isOurs(held) && !traffic.requests.has(slotKey(campaign, held.round, held.slot)))
        await writeOffSlot(services, held);
    }
  }

  return {
    generateReplies: (slots) =>
      withHeartbeat(async ({ signal }) => {
        await writeOffLostRequests(
          slots.campaign,
          ({ round, slot }) => round === slots.round && slot >= slots.from && slot < slots.to,
        );
        const campaign = await getCampaign(db, slots.campaign);
        const round = await getRound(db, slots.campaign, slots.round);
        const sourceOf = await sourceReader(db, campaign);
        const attempt = new BatchAttempt(services, traffic, { campaign, round, sourceOf, cancelled: signal, stopping });
        await attempt.fill(slots);
        count('replies', attempt.stored);
        if (stopping.aborted && attempt.fault !== undefined) throw new CancelledFailure('The worker is stopping.');
        if (attempt.halt || attempt.fault === undefined) return attempt.halt;
        if (!(attempt.fault instanceof ProposerFault)) throw attempt.fault;
        // Temporal's back-off grows with every attempt, which is right only while nothing gets through.
        const nextRetryDelay = attempt.fault.details.retryAfterMs ?? (attempt.stored > 0 ? 1000 : undefined);
        throw ApplicationFailure.create({ message: attempt.fault.message, type: attempt.fault.name, nextRetryDelay });
      }),

    rateLikeness: (name) =>
      withHeartbeat(async ({ signal }) => {
        // The search is over, so nothing else would settle what it still holds, and the judge would wait for that money.
        await writeOffLostRequests(name, () => true);
        const campaign = await getCampaign(db, name);
        const model = campaign.config.judge;
        if (model) await new Judging(services, traffic, { campaign, model, cancelled: signal, stopping }).rateAll();
      }),
  };
}
