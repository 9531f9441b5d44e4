import type { ConversationRef } from '../campaign/conversation.ts';
import type { Slots } from '../campaign/work.ts';
import { BuildCache } from '../candidates/build-cache.ts';
import type { Building } from '../search/build/building.ts';
import { buildControls } from '../search/build/controls.ts';
import { buildGrid } from '../search/build/grid.ts';
import { buildReplies, type BuiltReplies } from '../search/build/replies.ts';
import { closeConversation } from '../search/conversation/close.ts';
import { type Campaign, getCampaign } from '../store/campaigns.ts';
import { withHeartbeat } from './heartbeat.ts';
import { count } from './metrics.ts';
import { requireSameToolchain } from './same-toolchain.ts';
import type { Services } from './services.ts';

export interface BuildActivities {
  /** Builds stock and Cubic, and ties the campaign to this worker's toolchain. */
  buildControls(campaign: string): Promise<void>;
  /** Gives each stored reply its verdict. */
  buildReplies(slots: Slots): Promise<BuiltReplies>;
  /** Stores the reply and the note of a conversation that has ended. */
  closeConversation(conversation: ConversationRef): Promise<void>;
  /** Builds each setting of the tuned baseline's grid. */
  buildGrid(campaign: string): Promise<void>;
}

export function buildCacheOf({ db, notify }: Services): BuildCache {
  return new BuildCache(db, notify, () => count('compiles', 1));
}

export function buildActivities(services: Services): BuildActivities {
  const { db, notify, cores } = services;
  const builds = buildCacheOf(services);

  function attempt<Result>(
    name: string,
    work: (building: Building, campaign: Campaign) => Promise<Result>,
  ): Promise<Result> {
    return withHeartbeat(async ({ signal, report }) => {
      const campaign = await getCampaign(db, name);
      await requireSameToolchain(services, campaign);
      return work({ db, builds, cores, signal, onProgress: (built, of) => report({ built, of }) }, campaign);
    });
  }

  return {
    buildControls: (name) => withHeartbeat(async () => buildControls(db, builds, await getCampaign(db, name), notify)),
    buildReplies: (slots) => attempt(slots.campaign, (building, campaign) => buildReplies(building, campaign, slots)),
    closeConversation: (conversation) =>
      attempt(conversation.campaign, async (_, campaign) => {
        await cores(() => closeConversation(db, builds, campaign, conversation));
        count('replies', 1);
      }),
    buildGrid: (name) => attempt(name, buildGrid),
  };
}
