import { keptFinds, limitCovers, limitsOf } from './requirements.ts';
import type { Setup } from './setup.ts';

// How much of the requirements a search checks at each step. The plan counts with the same sizes.

export const mostGates = 10;
/** A limit on each condition is checked where it is most often broken. One on a mean needs a fair sample. */
export const mostConditions = { each: 3, mean: 8 };
/** Until a candidate has been held to the requirements, the best pilots show where those are broken. */
export const scouts = { count: 3, conditionsEach: 48 };
/** Of each limit, when stripping asks whether an edit is needed. */
export const strippingConditionsEach = 24;
/** Crossing and polish draw nearly all of their parents from so many. */
export const leastLeaders = 6;
/** The best by standing, and the best by promise. */
export const challengedLeaders = 2;

/** How many candidates reach each step of a search. */
export interface Field {
  screened: number;
  confirmed: number;
  strippingTrials: number;
}

/** What holding them to the requirements takes. A gate is a scenario of `require.suite`, or a kept counterexample. */
export interface CheckPlan {
  /** Gates that get a few runs, and those that get all that `compare` does, summed over the candidates. */
  glancedGates: number;
  comparedGates: number;
  /** Further evaluations on the conditions that limits are read on. */
  limitEvaluations: number;
  /** Between the rounds. */
  challenges: number;
}

/** The gates of an average round, if about half of the counterexamples that may join are found. */
export function typicalGates({ config, requiredSuite = [] }: Setup): number {
  return requiredSuite.length + (keptFinds(config) * config.search.rounds) / 4;
}

export function checkPlanOf(setup: Setup, { screened, confirmed, strippingTrials }: Field): CheckPlan {
  const { config, conditions, requiredSuite = [] } = setup;
  const gates = typicalGates(setup);
  const onLimits = (most: (over: 'each' | 'mean') => number): number =>
    limitsOf(config).reduce((sum, limit) => {
      const covered = conditions.filter(({ domain }) => limitCovers(limit, domain));
      return sum + Math.min(covered.length, most(limit.over));
    }, 0);
  // About half of a winner's edits are worth so little that stripping asks whether a requirement needs them.
  const asked = strippingTrials / 2;
  const rejudged =
    2 * (gates - requiredSuite.length) * Math.min(confirmed, Math.max(leastLeaders, config.search.parents));
  return {
    glancedGates: Math.round(
      screened * Math.min(mostGates, gates) + scouts.count * requiredSuite.length + asked * gates,
    ),
    comparedGates: Math.round(confirmed * gates + rejudged),
    limitEvaluations: Math.round(
      screened * onLimits((over) => mostConditions[over]) + asked * onLimits(() => strippingConditionsEach),
    ),
    challenges: keptFinds(config) > 0 ? challengedLeaders * config.search.rounds : 0,
  };
}
