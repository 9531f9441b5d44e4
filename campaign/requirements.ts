import { isAimedAt } from './domains.ts';
import { readingOf, readingText } from './readings.ts';
import type { NamedScenario } from './scenario.ts';
import type { CampaignConfig, Limit } from './schema.ts';

/** A place where a candidate falls short of a requirement. */
export interface Breach {
  requirement: 'limit' | 'suite' | 'counterexample';
  /** The scenario's name, or the limit in words. */
  name: string;
  /** The one that is worst there, or the kind of a failure. */
  metric: string;
  /** The figures, in a sentence or two. */
  finding: string;
  /** Grows by 1 each time that the shortfall doubles. */
  size: number;
  /** False where the runs leave it in doubt. That costs a little in the ranking, and rules nothing out. */
  rulesOut: boolean;
  /** For a limit on each condition, the indexes of the conditions that are beyond it, the worst first. */
  conditions?: number[];
}

/** A counterexample that a campaign's challenge found. */
export interface Find extends NamedScenario {
  /** The candidate that it was found for. */
  candidate: string;
  findings: string[];
  /** As a scenario file has it, and the text of each trace that it names. */
  written: object;
  traces: Record<string, string>;
}

const defaultKeep = 3;

export const limitsOf = ({ require }: Pick<CampaignConfig, 'require'>): Limit[] => require?.limits ?? [];

export const requiredSuites = ({ require }: Pick<CampaignConfig, 'require'>): string[] => [require?.suite ?? []].flat();

/** How many counterexamples join the requirements before each later round. A stored campaign may lack the section. */
export function keptFinds({ require, challenge }: Pick<CampaignConfig, 'require'> & Partial<CampaignConfig>): number {
  return challenge?.keep ?? (require?.suite ? defaultKeep : 0);
}

/** Whether measurements can rule a candidate out. `require.review` needs none. */
export function hasRequirements(config: CampaignConfig): boolean {
  return limitsOf(config).length > 0 || config.require?.suite !== undefined || keptFinds(config) > 0;
}

export const limitCovers = ({ domains }: Limit, domain: string): boolean =>
  domains === undefined || [domains].flat().includes(domain);

/** Whether a domain has a part in the utility or in a limit. */
export function isWatched(config: CampaignConfig, domain: string): boolean {
  return isAimedAt(config, domain) || limitsOf(config).some((limit) => limitCovers(limit, domain));
}

/** Such as `loss at most 2% in the mean of 4g, 5g`. */
export function describeLimit({ metric, min, max, of, domains, over }: Limit): string {
  const bound = (value: number): string => (of ? String(value) : readingText(metric, value));
  const bounds = [
    ...(min === undefined ? [] : [`at least ${bound(min)}`]),
    ...(max === undefined ? [] : [`at most ${bound(max)}`]),
  ].join(' and ');
  const where = domains === undefined ? '' : ` of ${[domains].flat().join(', ')}`;
  const scope = over === 'mean' ? `in the mean${where}` : `on each condition${where}`;
  return `${readingOf(metric).phrase} ${bounds}${of ? " times stock's" : ''} ${scope}`;
}

export const rulingOut = (breaches: Breach[] | null | undefined): Breach[] =>
  breaches?.filter(({ rulesOut }) => rulesOut) ?? [];

export const describeBreach = ({ name, finding }: Breach): string => `${name}: ${finding}`;

/** What the verification and the search hold against a candidate. Null if it was never held to any requirement. */
export function allBreaches(inSearch: Breach[] | null | undefined, verified: Breach[] = []): Breach[] | null {
  if (!inSearch) return null;
  return [...verified, ...inSearch.filter(({ name }) => !verified.some((breach) => breach.name === name))];
}
