import { deriveSeed } from '../../statistics/random.ts';
import { type Campaign, updateCampaign } from '../../store/campaigns.ts';
import { getCandidate } from '../../store/candidates.ts';
import { addRating, ratingsOf } from '../../store/ratings.ts';
import { addJudge, judgeOf, stopSpender } from '../../store/spending.ts';
import type { ProposerServices } from '../services.ts';
import { flawOf } from '../answer.ts';
import type { Throttle } from '../throttle.ts';
import { priceOf } from '../kinds.ts';
import type { ModelProposerConfig } from '../model/kind.ts';
import { modelProposer } from '../model/proposer.ts';
import { ProposerFault } from '../proposer.ts';
import { purchase, type Purchased } from '../purchase.ts';
import type { RequestScheduler } from '../scheduler.ts';
import { maxPairs, type Pair, pairsOf, ratingOf } from './pairs.ts';
import { judgePrompt } from './prompt.ts';
import { readRating } from './read-rating.ts';

export interface JudgingJob {
  campaign: Campaign;
  model: ModelProposerConfig;
  /** No request starts after this. */
  cancelled: AbortSignal;
}

/** How long faults may last with no reply between them. Verification waits meanwhile. */
const longestOutageMinutes = 10;
const [shortestDelayMs, longestDelayMs] = [1000, 60_000];
const stopNotice = 'The judge is stopped, and the campaign goes on.';
const noRating = 'The reply gives no single rating from 1 to 5.';

/** Gets the ratings that a campaign lacks. It retries faults itself, since Temporal would do so without end. */
export class Judging {
  private readonly throttle: Throttle;
  private readonly stopped = new AbortController();
  private readonly over: AbortSignal;
  private failingSinceMs: number | undefined;

  constructor(
    private readonly services: ProposerServices,
    private readonly scheduler: RequestScheduler,
    private readonly job: JudgingJob,
  ) {
    this.throttle = scheduler.throttleOf(job.campaign, 'judge');
    this.over = AbortSignal.any([job.cancelled, this.stopped.signal]);
  }

  async rateAll(): Promise<void> {
    const { db } = this.services;
    const { campaign, cancelled } = this.job;
    await addJudge(db, campaign.name);
    if ((await judgeOf(db, campaign.name))?.stopped) return;
    await updateCampaign(db, campaign.name, { progress: 'judge' });
    const pairs = await Promise.all(campaign.config.proposers.map((_, proposer) => pairsOf(db, campaign, proposer)));
    // Proposers take turns, so that a judging which ends early has rated some of each.
    const inTurns = pairs.flat().sort((a, b) => a.pair - b.pair);
    const outcomes = await Promise.allSettled(inTurns.map((pair) => this.rate(pair)));
    cancelled.throwIfAborted();
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  private async rate(pair: Pair): Promise<void> {
    // A pair that fails goes to the back of the queue, and so cannot hold up the others.
    for (let done = false; !done;) done = await this.throttle.enter(() => this.ask(pair));
  }

  /** False if the pair is to be asked again. */
  private async ask(pair: Pair): Promise<boolean> {
    if (this.over.aborted) return true;
    const slot = pair.proposer * maxPairs + pair.pair;
    const purchased = await this.scheduler.purchases
      .run(`${pair.campaign}/judge/${slot}`, () => this.buy(pair, slot))
      .catch(async (error: unknown) => {
        if (this.over.aborted) return;
        if (!(error instanceof ProposerFault)) throw error;
        await this.onFault(error);
      });
    if (purchased === 'spent') await this.stop('One more request could have passed budget.usd.');
    if (purchased === 'stopped') this.stopped.abort();
    return purchased !== undefined;
  }

  private async buy(pair: Pair, slot: number): Promise<Purchased> {
    const { db } = this.services;
    const { campaign, model } = this.job;
    if (ratingOf(pair, await ratingsOf(db, campaign.name))) return 'stored';
    const diffOf = async (id: string): Promise<string> => (await getCandidate(db, campaign.name, id)).patch;
    const prompt = judgePrompt(await diffOf(pair.first), await diffOf(pair.second));
    const seed = deriveSeed(campaign.config.seed, 'rating', slot);
    return purchase(this.services, this.scheduler, {
      account: { campaign: campaign.name, spender: 'judge' },
      budgetUsd: campaign.config.budget.usd,
      price: priceOf(model),
      prompt,
      cancelled: this.over,
      pace: () => this.throttle.pace(this.over),
      ask: (signal) => modelProposer(model).propose({ prompt, seed, signal }),
      // A cut reply may have been about to say otherwise.
      flawOf: (proposal) => flawOf(proposal) ?? (readRating(proposal.text) === null ? noRating : undefined),
      keep: (change, { text }, flaw) => {
        this.failingSinceMs = undefined;
        return addRating(change, { ...pair, rating: flaw ? null : readRating(text) });
      },
      stopNotice,
    });
  }

  private async onFault({ message, details }: ProposerFault): Promise<void> {
    const failingMs = performance.now() - (this.failingSinceMs ??= performance.now());
    // Waiting as long as the faults have lasted doubles the delay, however many requests fail at once.
    const delayMs = details.retryAfterMs ?? Math.min(Math.max(failingMs, shortestDelayMs), longestDelayMs);
    if (failingMs + delayMs > longestOutageMinutes * 60_000) {
      return this.stop(`${message} The campaign waits no more than ${longestOutageMinutes} minutes for its judge.`);
    }
    this.services.log.warn({ campaign: this.job.campaign.name }, `Will ask the judge again: ${message}`);
    this.throttle.holdFor(delayMs);
  }

  private async stop(reason: string): Promise<void> {
    const campaign = this.job.campaign.name;
    this.stopped.abort();
    const first = await stopSpender(this.services.db, { campaign, spender: 'judge' }, reason);
    if (first) this.services.log.error({ campaign }, `${stopNotice} ${reason}`);
  }
}
