import { terms as charges } from '../campaign/aims.ts';
import { isAimedAt } from '../campaign/domains.ts';
import { exactPercent, type Setup } from '../campaign/setup.ts';
import { hasScenarios, hasTraces } from '../campaign/condition-kinds.ts';
import { describeTerms } from '../evaluation/describe-scores.ts';
import { describeObjective } from '../evaluation/objective.ts';
import { tailShare } from '../statistics/tail.ts';
import { clipped, listed, listedUpTo } from './wording.ts';

const maxSums = 6;
const maxNamedDomains = 4;

/** A sentence for each different sum of terms, with the domains that have it. */
function scenarioSums(conditions: Setup['conditions']): string[] {
  const domainsWith = new Map<string, Set<string>>();
  for (const { domain, searched } of conditions) {
    if (!searched) continue;
    const sum = describeTerms(searched) || '0';
    domainsWith.set(sum, (domainsWith.get(sum) ?? new Set<string>()).add(clipped(domain, 40)));
  }
  const sums = [...domainsWith].map(
    ([sum, domains]) => `On a scenario of ${listedUpTo(maxNamedDomains, [...domains])}, utility is ${sum}.`,
  );
  return [...sums.slice(0, maxSums), ...(sums.length > maxSums ? ['The other scenarios have other terms.'] : [])];
}

/** What a campaign scores on a condition, and how it makes one figure of those. It holds the names of domains. */
export function describeUtility({ config, conditions: all }: Pick<Setup, 'config' | 'conditions'>): string {
  const { utility } = config;
  const conditions = all.filter(({ domain }) => isAimedAt(config, domain));
  const caps = charges.flatMap(({ capKey }) => (utility[capKey] === undefined ? [] : `utility.${capKey}`));
  const onScenarios = hasScenarios(conditions);
  const mean = `the mean over the conditions${utility.domains ? ', with the weights of their domains' : ''}`;
  const { tailWeight = 0 } = utility;
  return [
    hasTraces(conditions) && `${onScenarios ? 'On a trace, utility' : 'Utility'} is ${describeObjective(utility)}.`,
    ...scenarioSums(conditions),
    onScenarios && caps.length > 0 && `A scenario gains nothing beyond ${listed(caps)}.`,
    tailWeight > 0
      ? `The result is ${exactPercent(1 - tailWeight)} of ${mean}, plus ${exactPercent(tailWeight)} of the mean over the worst ${exactPercent(tailShare)} of them.`
      : `The result is ${mean}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
