import { type CampaignRef, stages } from '../campaign/work.ts';
import type { Store } from '../store/open.ts';

/** A task queue for each stage, so that keys, compilers and quiet cores can sit on different hosts. */
export function queuesOf(store: Store): CampaignRef['queues'] {
  return Object.fromEntries(stages.map((stage) => [stage, `ccforge-${stage}@${store.id}`])) as CampaignRef['queues'];
}

export function workflowIdOf(store: Store, campaign: string): string {
  return `${campaign}@${store.id}`;
}
