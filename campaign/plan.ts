import { domainsOf } from './domains.ts';
import { settingCount } from './grid.ts';
import {
  confirmCount,
  gridSizes,
  pilotCount,
  reportCount,
  type Setup,
  specialistCount,
  stockReplicates,
  wantsRepaired,
} from './setup.ts';
import { passSizes, strategyOf, strippedCount, strippingConditions } from './strategy.ts';

/** How much work a campaign is, before the real-time stage. */
export interface Plan {
  replies: number;
  candidates: number;
  /** Further candidates, from crossing, polish and stripping. */
  derived: number;
  evaluations: number;
}

/** The forms of a winner that stripping tries, for a patch of some twenty edits. */
const strippingTrials = 35;

function gridEvaluations(config: Setup['config'], conditions: number): number {
  const settings = settingCount(config);
  const { pilots, confirm } = gridSizes(config);
  if (settings <= confirm) return (settings + Math.sign(settings)) * conditions;
  return (
    (pilots + confirm + 1) * conditions +
    Math.max(0, settings - pilots) * Math.min(config.screening.conditions, conditions)
  );
}

/** `candidatesPerReply` is the share of replies that compile and are new. */
export function planOf({ config, conditions, savedReplies }: Setup, candidatesPerReply: number): Plan {
  const { search, screening } = config;
  const all = conditions.length;
  const { passes, strips } = strategyOf(config);
  const stripped = strips ? strippedCount(config) : 0;
  const plan = {
    replies: 0,
    candidates: 0,
    derived: stripped * strippingTrials,
    evaluations:
      (3 * stockReplicates + 1 + Number(wantsRepaired(config))) * all +
      gridEvaluations(config, all) +
      stripped * (strippingTrials * Math.min(all, strippingConditions) + 2 * all),
  };
  const specialists = domainsOf(conditions).length > 1 ? specialistCount(config) : 0;
  for (let round = 0; round <= search.rounds;) {
    const parents = round === 0 ? 1 : Math.max(1, Math.min(search.parents, Math.round(plan.candidates)));
    const replies = parents * repliesPerParent(savedReplies, round === 0 ? search.samples : search.variants);
    const candidates = replies * candidatesPerReply;
    const pilots = round === 0 ? Math.min(pilotCount(config), candidates) : 0;
    const { children, places } = passSizes(config, replies);
    const measuredOnAll =
      pilots +
      passes * places +
      Math.min(confirmCount(config) + specialists, candidates) +
      Math.min(reportCount(config), candidates);
    // Rounds are alike for as long as their parents are as many, so a great number of them takes no longer.
    const untilMoreParents =
      parents < search.parents ? Math.floor((parents + 0.5 - plan.candidates) / candidates) : Infinity;
    const alike = round === 0 ? 1 : Math.min(Math.max(1, untilMoreParents), search.rounds + 1 - round);
    plan.replies += alike * replies;
    plan.candidates += alike * candidates;
    plan.derived += alike * passes * children;
    plan.evaluations +=
      alike * (measuredOnAll * all + (candidates - pilots + passes * children) * Math.min(screening.conditions, all));
    round += alike;
  }
  return { ...plan, candidates: Math.round(plan.candidates), evaluations: Math.round(plan.evaluations) };
}

/** How many replies each proposer can give to one parent. */
export function capacitiesOf(savedReplies: Setup['savedReplies']): number[] {
  return savedReplies.map((saved) => saved?.count ?? Infinity);
}

/** How many of the wanted replies to one parent the proposers can give. */
export function repliesPerParent(savedReplies: Setup['savedReplies'], wanted: number): number {
  return Math.min(
    wanted,
    capacitiesOf(savedReplies).reduce((sum, capacity) => sum + capacity, 0),
  );
}
