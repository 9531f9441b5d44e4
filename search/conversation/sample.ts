import { domainsOf, type DomainWeights } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { isWatched } from '../../campaign/requirements.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { pathLabel } from '../../campaign/setup.ts';
import { meanOf } from '../../statistics/mean.ts';
import { seededRandom, shuffled } from '../../statistics/random.ts';

/** What every call of a round's conversations is measured on. */
export interface Sample {
  conditions: Condition[];
  /** On how many seeds each is measured. */
  replicates: number;
  /** Each domain has the weight that it has in the campaign's utility, however few of its conditions are here. */
  domainWeights: NonNullable<DomainWeights>;
}

export const mostReplicates = 4;
/** An interval needs four values, and is of little use with fewer than twelve. */
const measurements = { least: 4, wanted: 12 };
/**
 * A round's first call measures stock and the parent too, and two cores take all three in under 4 s. Scenarios differ
 * more than traces do, so a campaign with those gets a larger sample.
 */
const sizes = { traces: { mostConditions: 48, mostCpuMs: 2500 }, scenarios: { mostConditions: 72, mostCpuMs: 5000 } };
/** Fitted to the table of CPU time by rate in docs/measurements.md. Unlike a clock, it is the same on every host. */
const cpuMsFor = (packets: number): number => 20 + packets * 0.0004;

/**
 * A sample of searched conditions, spread over the domains by their weights, then over the paths and the recordings.
 * Each round has its own, so that a line of parents cannot fit itself to one. The `needed` conditions are always in it.
 */
export function sampleOf(
  config: CampaignConfig,
  round: number,
  searched: Condition[],
  packetsOn: (condition: Condition) => number,
  needed: Condition[] = [],
): Sample {
  const left = shuffled(
    searched.filter(({ domain }) => isWatched(config, domain)),
    seededRandom(config.seed, 'conversation', round),
  );
  const domains = domainsOf(left);
  const sizeOf = (domain: string): number => left.filter((each) => each.domain === domain).length;
  const domainWeights = config.utility.domains ?? Object.fromEntries(domains.map((domain) => [domain, sizeOf(domain)]));
  // For a domain that only a limit reads.
  const meanWeight = meanOf(Object.values(domainWeights).filter((weight) => weight > 0))!;
  const uses = new Map<string, number>();
  const groupsOf = (each: Condition): string[] =>
    ['', ` on ${pathLabel(each)}`, ` from ${each.recording}`].map((within) => each.domain + within);
  function crowding(condition: Condition): number[] {
    const [inDomain = 0, ...within] = groupsOf(condition).map((group) => uses.get(group) ?? 0);
    return [inDomain / (domainWeights[condition.domain] || meanWeight), ...within];
  }
  const isLess = (a: number[], b: number[]): boolean => (a.map((value, i) => value - b[i]!).find(Boolean) ?? 0) < 0;

  const { mostConditions, mostCpuMs } = sizes[config.scenarios.length > 0 ? 'scenarios' : 'traces'];
  const chosen = new Set<Condition>();
  let cpuMs = 0;
  while (left.length > 0 && chosen.size < mostConditions) {
    const crowds = left.map(crowding);
    const place = crowds.reduce((least, crowd, index) => (isLess(crowd, crowds[least]!) ? index : least), 0);
    const next = left.splice(place, 1)[0]!;
    const withNextMs = cpuMs + cpuMsFor(packetsOn(next));
    if (withNextMs > mostCpuMs && chosen.size >= Math.max(measurements.least, domains.length)) break;
    cpuMs = withNextMs;
    chosen.add(next);
    for (const group of groupsOf(next)) uses.set(group, (uses.get(group) ?? 0) + 1);
  }
  const affordable = Math.min(Math.ceil(measurements.wanted / chosen.size), Math.floor(mostCpuMs / cpuMs));
  const replicates = Math.min(mostReplicates, Math.max(Math.ceil(measurements.least / chosen.size), affordable));
  return {
    conditions: searched.filter((condition) => chosen.has(condition) || needed.includes(condition)),
    replicates,
    domainWeights,
  };
}
