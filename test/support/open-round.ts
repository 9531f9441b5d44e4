import { BatchAttempt } from '../../proposers/batch.ts';
import { RequestScheduler } from '../../proposers/scheduler.ts';
import { createRound, getRound } from '../../store/rounds.ts';
import { campaignStatus } from '../../store/status.ts';
import { sampledCampaign } from './sampled-campaign.ts';

const parent = { target: 'bbr', code: 'int a;', header: '' };

/** A store, for one test, whose campaign `c` has these settings and a first round of empty slots. */
export async function openRound(slots, settings, custom = {}) {
  const { db, campaign } = await sampledCampaign([], settings);
  await createRound(db, { campaign: 'c', round: 0, parents: ['stock'], slots });
  const round = await getRound(db, 'c', 0);
  const errors = [];
  const services = { db, proposers: custom, log: { warn() {}, error: (_, line) => errors.push(line) } };

  /** Each has a scheduler of its own by default, as if in a new process. */
  async function attempt(scheduler = new RequestScheduler(), range = { from: 0, to: slots }) {
    const job = { campaign, round, sourceOf: async () => parent, cancelled: scheduler.closed };
    const batch = new BatchAttempt(services, scheduler, job);
    await batch.fill({ campaign: 'c', round: 0, ...range });
    return batch;
  }

  /** Tries again after a fault, as Temporal would. */
  async function fill(range = undefined) {
    for (let attempts = 0; attempts < 50; attempts++) {
      const { halt, fault } = await attempt(undefined, range);
      if (halt || fault === undefined) return halt;
    }
    throw new Error('The faults have no end.');
  }

  const books = async (proposer = 0) => (await campaignStatus(db, 'c')).proposers[proposer];
  return { db, errors, attempt, fill, books };
}
