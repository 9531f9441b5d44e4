import type { CampaignConfig } from './schema.ts';
import { confirmCount } from './setup.ts';
import type { Slots } from './work.ts';

/** What a search does besides sampling, screening and breeding the best. */
export interface Strategy {
  /** How often a reply that gives no program goes back to its writer. */
  repairs: number;
  /** Whether the prompt is a brief on the campaign, and says how the parent did. */
  feedback: boolean;
  /** How often the leaders are crossed and polished after each round's replies. */
  passes: number;
  /** The share of a pass's children that is crossed. The rest is polished. */
  crossingShare: number;
  /** Whether the winners are stripped of the edits that do not matter. */
  strips: boolean;
  /** After how many rounds without a gain the search ends. */
  patience: number;
}

export type StrategyName = 'guided' | 'paper';

/** `search.strategy` names one of these. */
export const strategies: Record<StrategyName, Strategy> = {
  guided: {
    repairs: 2,
    feedback: true,
    passes: 3,
    crossingShare: 0.6,
    strips: true,
    patience: 3,
  },
  paper: {
    repairs: 0,
    feedback: false,
    passes: 0,
    crossingShare: 0.6,
    strips: false,
    patience: Infinity,
  },
};

const mostChildren = 32;
/** On how many conditions, at most, an edit's worth is measured. */
export const strippingConditions = 48;

/** The strategy, with what the campaign's own keys change in it. */
export function strategyOf({ search }: CampaignConfig): Strategy {
  const strategy = strategies[search.strategy];
  return {
    ...strategy,
    repairs: search.repairs ?? strategy.repairs,
    passes: search.passes ?? strategy.passes,
    strips: search.strip ?? strategy.strips,
    patience: search.patience ?? strategy.patience,
  };
}

/** How many children a pass has in a round of so many replies, and how many of them are confirmed. */
export function passSizes(config: CampaignConfig, replies: number): { children: number; places: number } {
  const children = config.search.children ?? Math.min(mostChildren, Math.ceil(replies / 2));
  return { children, places: Math.min(confirmCount(config), Math.ceil(children / 16)) };
}

export const strippedCount = ({ verify }: CampaignConfig): number => Math.max(1, verify.finalists);

/** A round's slots hold its replies, then their repairs, then each pass, and last what stripping tries. */
export function passSlots(
  config: CampaignConfig,
  { round, slots }: { round: number; slots: number },
  pass: number,
): Slots {
  const { children } = passSizes(config, slots);
  const from = slots * (1 + strategyOf(config).repairs) + pass * children;
  return { campaign: config.name, round, from, to: from + children };
}
