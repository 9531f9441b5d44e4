import { domainsOf } from './domains.ts';
import { settingCount } from './grid.ts';
import { type CheckPlan, checkPlanOf } from './plan-checks.ts';
import { hasRequirements, isWatched } from './requirements.ts';
import {
  confirmCount,
  extraRunConditions,
  gridSizes,
  pilotCount,
  reportCount,
  type Setup,
  specialistCount,
  stockReplicates,
  verifyStockReplicates,
  wantsRepaired,
} from './setup.ts';
import { passSizes, strategyOf, strippedCount, strippingConditions } from './strategy.ts';
import { verifyPhases } from './work.ts';

/** How much work a campaign is, apart from its conversations. */
export interface Plan {
  replies: number;
  candidates: number;
  /** Further candidates, from crossing, polish and stripping. */
  derived: number;
  /** Those of the search, and those of a verification that does not run out of time. */
  evaluations: number;
  verificationEvaluations: number;
  /** Each is also compared on `verify.suite`, and challenged. */
  finalists: number;
  /** The evaluations count each of these gates as one, as a campaign's status does. */
  checks: CheckPlan;
}

/** The forms of a winner that stripping tries. A patch gains some four edits in a round, up to some twenty. */
const strippingTrialsAfter = (rounds: number): number => Math.min(35, 7 * (rounds + 1));

function gridEvaluations(config: Setup['config'], conditions: number): number {
  const settings = settingCount(config);
  const { pilots, confirm } = gridSizes(config);
  if (settings <= confirm) return (settings + Math.sign(settings)) * conditions;
  return (
    (pilots + confirm + 1) * conditions +
    Math.max(0, settings - pilots) * Math.min(config.screening.conditions, conditions)
  );
}

function verificationEvaluations({ config, conditions, heldOut }: Setup, finalists: number): number {
  if (finalists === 0) return 0;
  const verified = heldOut.length || conditions.filter(({ domain }) => isWatched(config, domain)).length;
  const rivals = 1 + Number(wantsRepaired(config)) + Math.sign(settingCount(config));
  const extraRuns = Math.min(extraRunConditions, Math.ceil(verified / 3)) * (verifyPhases.length - 1);
  return verified * (finalists + rivals + verifyStockReplicates) + extraRuns * (finalists + 1);
}

/** `candidatesPerReply` is the share of replies that compile and are new. */
export function planOf(setup: Setup, candidatesPerReply: number): Plan {
  const { config, conditions, savedReplies } = setup;
  const { search, screening } = config;
  const all = conditions.length;
  const { passes, strips } = strategyOf(config);
  const plan = {
    replies: 0,
    candidates: 0,
    derived: 0,
    evaluations: (3 * stockReplicates + 1 + Number(wantsRepaired(config))) * all + gridEvaluations(config, all),
  };
  // Only these can lead, and so be reported, stripped and verified.
  let confirmed = config.search.start.length;
  plan.evaluations += confirmed * all;
  const specialists = domainsOf(conditions).length > 1 && !hasRequirements(config) ? specialistCount(config) : 0;
  for (let round = 0; round <= search.rounds;) {
    const parents = round === 0 ? 1 : Math.max(1, Math.min(search.parents, Math.round(plan.candidates)));
    const replies = parents * repliesPerParent(savedReplies, round === 0 ? search.samples : search.variants);
    const candidates = replies * candidatesPerReply;
    const pilots = round === 0 ? Math.min(pilotCount(config), candidates) : 0;
    const { children, places } = passSizes(config, replies);
    const confirmedNow = passes * places + Math.min(confirmCount(config), candidates);
    const measuredOnAll =
      pilots +
      confirmedNow +
      Math.min(specialists, Math.max(0, candidates - confirmCount(config))) +
      Math.min(reportCount(config), confirmedNow);
    // Rounds are alike for as long as their parents are as many, so a great number of them takes no longer.
    const untilMoreParents =
      parents < search.parents ? Math.floor((parents + 0.5 - plan.candidates) / candidates) : Infinity;
    const alike = round === 0 ? 1 : Math.min(Math.max(1, untilMoreParents), search.rounds + 1 - round);
    confirmed += alike * confirmedNow;
    plan.replies += alike * replies;
    plan.candidates += alike * candidates;
    plan.derived += alike * passes * children;
    plan.evaluations +=
      alike * (measuredOnAll * all + (candidates - pilots + passes * children) * Math.min(screening.conditions, all));
    round += alike;
  }
  const stripped = strips ? Math.min(strippedCount(config), Math.round(confirmed)) : 0;
  const strippingTrials = strippingTrialsAfter(search.rounds);
  const stripping =
    Math.min(all, strippingConditions) * (stripped * strippingTrials + Math.sign(stripped) * stockReplicates);
  const finalists = Math.min(config.verify.finalists, Math.round(confirmed));
  const checks = checkPlanOf(setup, {
    screened: plan.candidates + plan.derived,
    confirmed: confirmed + stripped,
    strippingTrials: stripped * strippingTrials,
  });
  const checking = checks.glancedGates + checks.comparedGates + checks.limitEvaluations;
  return {
    replies: plan.replies,
    candidates: Math.round(plan.candidates),
    derived: plan.derived + stripped * strippingTrials,
    evaluations: Math.round(plan.evaluations + stripping + stripped * 2 * all + checking),
    verificationEvaluations: verificationEvaluations(setup, finalists),
    finalists,
    checks,
  };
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
