import type { Aims } from '../campaign/aims.ts';
import type { Condition, SearchedScenario } from '../campaign/measurement.ts';
import { readingOf } from '../campaign/readings.ts';
import { rounded } from '../campaign/rounded.ts';
import { tailShare } from '../statistics/tail.ts';
import { describeCaps, describeObjective } from './objective.ts';
import { readingsThatApply } from './readings.ts';
import { weightedTerms } from './scenario-score.ts';

const gains = { higher: 'the gain in', lower: 'the fall in', neither: 'the gain in the evenness of' };

/** The sum of those of a scenario's terms that apply to it. Empty if none does. */
export function describeTerms({ scenario, terms }: SearchedScenario): string {
  const applying = readingsThatApply(scenario);
  return weightedTerms(terms)
    .filter(([name]) => applying.includes(name))
    .map(([name, weight]) => {
      const { better, phrase } = readingOf(name);
      return `${weight === 1 ? '' : `${weight} times `}${gains[better]} ${phrase}`;
    })
    .join(' plus ');
}

function describeScenarioScore(searched: SearchedScenario, aims: Aims): string {
  const sum = describeTerms(searched);
  return sum ? [`${sum} against stock`, ...describeCaps(aims)].join(', ') : '0';
}

/** What the utility on these conditions is made of. Domains are named only where their scores differ in kind. */
export function describeScores(aims: Aims, conditions: Condition[]): string {
  const domainsByScore = new Map<string, Set<string>>();
  for (const { domain, searched } of conditions) {
    const score = searched ? describeScenarioScore(searched, aims) : describeObjective(aims);
    domainsByScore.set(score, (domainsByScore.get(score) ?? new Set<string>()).add(domain));
  }
  const scores = [...domainsByScore].map(([score, domains]) =>
    domainsByScore.size > 1 ? `in ${[...domains].join(', ')}, ${score}` : score,
  );
  const percent = (share: number): string => `${rounded(100 * share)}%`;
  const tail = aims.tailWeight
    ? [`${percent(aims.tailWeight)} of the result comes from the worst ${percent(tailShare)} of the conditions`]
    : [];
  return [...scores, ...tail].join('; ');
}
