import type { Source } from '../campaign/source.ts';

export interface ProposalRequest {
  /** The source that the reply will be applied to. */
  parent: Source;
  /** The campaign's prompt, holding that source. */
  prompt: string;
  /** Differs for each slot of a campaign, and is the same when the slot is tried again. */
  seed: number;
  /** Counts this proposer's replies to this parent in this round, from 0. */
  ordinal: number;
  signal: AbortSignal;
}

export interface Usage {
  inputTokens: number;
  outputTokens: number;
  /** Those of the input tokens that the provider read from its cache. */
  cachedInputTokens?: number;
  /** Those that it wrote to its cache. */
  cacheWriteTokens?: number;
  /** The cost, where the provider states one. It is booked in the place of tokens times prices. */
  usd?: number;
}

export interface Proposal {
  text: string;
  /** The proposer stopped before the reply's end, as at a token limit. */
  cut?: boolean;
  /** Why, as a sentence. */
  cutReason?: string;
  usage?: Usage;
}

/** A source of replies. It throws `ProposerFault` to say whether trying again can help. */
export interface Proposer {
  propose(request: ProposalRequest): Promise<Proposal>;
}

export interface FaultDetails {
  /** False stops the proposer until the campaign is resumed. */
  heals: boolean;
  retryAfterMs?: number;
  /** The provider may charge for the request all the same. */
  billed?: boolean;
  /** What the provider reported for the failed request. */
  usage?: Usage;
  /** The provider's moderation refuses this prompt, so its slot fails and the proposer goes on. */
  promptFlagged?: boolean;
  /** The model has no room or nothing more to say, so a conversation does better to end than to ask again. */
  deadEnd?: boolean;
}

export class ProposerFault extends Error {
  override readonly name = 'ProposerFault';

  constructor(
    message: string,
    readonly details: FaultDetails,
  ) {
    super(message);
  }
}
