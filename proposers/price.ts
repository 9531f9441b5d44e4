import type { ProposerConfig } from '../campaign/schema.ts';
import { usdOf, worstCaseUsd } from './model/cost.ts';
import type { Usage } from './proposer.ts';

export interface Price {
  /** What is held against the budget while the request is in flight. */
  mostUsd: number;
  usdFor(usage: Usage): number;
}

/** What one reply to this prompt costs. Without a price, it counts as free. */
export function priceOf(proposer: ProposerConfig | undefined, prompt: string): Price {
  if (proposer && 'model' in proposer) {
    return { mostUsd: worstCaseUsd(proposer, prompt), usdFor: (usage) => usdOf(proposer, usage) };
  }
  const usd = proposer && 'command' in proposer ? (proposer.usdPerReply ?? 0) : 0;
  return { mostUsd: usd, usdFor: (usage) => usage.usd ?? usd };
}

/** A model or a command of which the campaign does not say what it costs. */
export function lacksPrice(proposer: ProposerConfig): boolean {
  if ('model' in proposer) return proposer.usdPerMillionTokens === undefined;
  return 'command' in proposer && proposer.usdPerReply === undefined;
}
