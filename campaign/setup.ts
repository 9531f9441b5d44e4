import type { Condition } from './measurement.ts';
import type { CampaignConfig } from './schema.ts';

/** A campaign file with all that it refers to read, so that no worker needs the files. */
export interface Setup {
  config: CampaignConfig;
  /** The conditions of the search. */
  conditions: Condition[];
  heldOut: Condition[];
  promptTemplate: string | null;
  /** For each proposer that is a folder, its number of replies and a hash of them. */
  savedReplies: ({ count: number; hash: string } | null)[];
  /** What a reader of the result should know about the traces. */
  notes: string[];
}

/** What a campaign is measured with and against, fixed by the first worker that builds for it. */
export interface Controls {
  toolchainId: string;
  compiler: string;
  stockId: string;
  cubicId: string;
}

export const stockReplicates = 3;

/** R: how many of a round's candidates are measured on all conditions. */
export function confirmCount({ screening, search }: CampaignConfig): number {
  return screening.confirm ?? search.parents;
}

/** How many leaders are measured once more, on seeds that chose nothing. */
export function reportCount({ verify }: CampaignConfig): number {
  return Math.max(3, verify.finalists);
}

export function conditionLabel({ domain, trace, queueBytes }: Condition): string {
  return `${domain}/${trace} with a queue of ${queueBytes} bytes`;
}
