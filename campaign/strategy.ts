import type { CampaignConfig, ProposerConfig, StrategyName } from './schema.ts';

/** What a search does besides sampling, screening and breeding the best. */
export interface Strategy {
  /** How often a reply that gives no program goes back to its writer, unless `search.repairs` says otherwise. */
  repairs: number;
  /** Whether a variant's prompt says how its parent did. */
  feedback: boolean;
}

const strategies: Record<StrategyName, Strategy> = {
  guided: { repairs: 2, feedback: true },
  paper: { repairs: 0, feedback: false },
};

export function strategyOf({ search }: CampaignConfig): Strategy {
  const strategy = strategies[search.strategy];
  return { ...strategy, repairs: search.repairs ?? strategy.repairs };
}

/** Saved replies and the offline mutator cannot be told anything. */
export function readsPrompt(proposer: ProposerConfig | undefined): boolean {
  return proposer !== undefined && !('replies' in proposer || 'offline' in proposer);
}
