import { type Aims, terms as charges } from '../campaign/aims.ts';
import type { Condition } from '../campaign/measurement.ts';
import { readingOf, type Terms } from '../campaign/readings.ts';
import { tailShare } from '../statistics/tail.ts';
import { describeObjective, wrongSideOf } from './objective.ts';
import { readingsThatApply } from './readings.ts';
import { weightedTerms } from './scenario-score.ts';

const gains = { higher: 'the gain in', lower: 'the fall in', neither: 'the gain in the evenness of' };

function describeTerms(terms: Terms, applying: string[], aims: Aims): string {
  const parts = weightedTerms(terms)
    .filter(([name]) => applying.includes(name))
    .map(([name, weight]) => {
      const { better, phrase } = readingOf(name);
      return `${weight === 1 ? '' : `${weight} times `}${gains[better]} ${phrase}`;
    });
  const caps = charges.flatMap(({ capKey, phrase }) =>
    aims[capKey] === undefined ? [] : `${phrase} is ${wrongSideOf(capKey)} ${aims[capKey]}`,
  );
  const capped = caps.length > 0 ? `, and at most 0 where ${caps.join(' or ')}` : '';
  return parts.length > 0 ? `${parts.join(' plus ')} against stock${capped}` : '0';
}

/** What the utility on these conditions is made of. Domains are named only where their scores differ in kind. */
export function describeUtility(aims: Aims, conditions: Condition[]): string {
  const domainsByScore = new Map<string, Set<string>>();
  for (const { domain, searched } of conditions) {
    const score = searched
      ? describeTerms(searched.terms, readingsThatApply(searched.scenario), aims)
      : describeObjective(aims);
    domainsByScore.set(score, (domainsByScore.get(score) ?? new Set<string>()).add(domain));
  }
  const scores = [...domainsByScore].map(([score, domains]) =>
    domainsByScore.size > 1 ? `in ${[...domains].join(', ')}, ${score}` : score,
  );
  const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;
  const tail = aims.tailWeight
    ? [`${percent(aims.tailWeight)} of the result comes from the worst ${percent(tailShare)} of the conditions`]
    : [];
  return [...scores, ...tail].join('; ');
}
