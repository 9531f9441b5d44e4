import type { Condition } from './measurement.ts';
import type { CampaignConfig } from './schema.ts';

export type DomainWeights = CampaignConfig['utility']['domains'];
type InDomain = Pick<Condition, 'domain'>;

export function domainsOf(conditions: Condition[]): string[] {
  return [...new Set(conditions.map(({ domain }) => domain))];
}

export function traceCount(conditions: Condition[]): number {
  return new Set(conditions.map(({ domain, trace }) => `${domain}/${trace}`)).size;
}

/** Whether a domain has a part in the campaign's utility. */
export function isAimedAt({ utility: { domains } }: CampaignConfig, domain: string): boolean {
  return !domains || (Object.hasOwn(domains, domain) && domains[domain] !== 0);
}

/** Each condition's share of the mean. A domain's weight is spread over those of its conditions that are given. */
export function weightsOf(domainWeights: DomainWeights, conditions: InDomain[]): number[] {
  const sizes = new Map<string, number>();
  for (const { domain } of conditions) sizes.set(domain, (sizes.get(domain) ?? 0) + 1);
  const named = domainWeights ? new Map(Object.entries(domainWeights)) : sizes;
  const total = [...sizes.keys()].reduce((sum, domain) => sum + (named.get(domain) ?? 0), 0);
  return conditions.map(({ domain }) => (total > 0 ? (named.get(domain) ?? 0) / total / (sizes.get(domain) ?? 1) : 0));
}

/** The mean of the values that there are, one for each condition; null if none of them has a weight. */
export function meanOver(
  domainWeights: DomainWeights,
  conditions: InDomain[],
  values: (number | null | undefined)[],
): number | null {
  const present = values.filter((value) => typeof value === 'number');
  const weights = weightsOf(
    domainWeights,
    conditions.filter((_, index) => typeof values[index] === 'number'),
  );
  if (!weights.some((weight) => weight > 0)) return null;
  return weights.reduce((sum, weight, index) => sum + weight * (present[index] ?? 0), 0);
}
