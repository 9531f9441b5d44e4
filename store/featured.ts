import { domainsOf } from '../campaign/domains.ts';
import type { Ranked } from '../campaign/progress.ts';
import { type Origin, originName } from '../campaign/origin.ts';
import { proposerNames } from '../campaign/proposer-names.ts';
import { hasRequirements, rulingOut } from '../campaign/requirements.ts';
import { reportCount } from '../campaign/setup.ts';
import type { Campaign } from './campaigns.ts';
import { type Candidate, candidatesWithReplies, withScores } from './candidates.ts';
import { withOrigin } from './origins.ts';
import type { Database } from './tables.ts';

export type Entry = Pick<
  Candidate,
  'id' | 'round' | 'slot' | 'confirmed' | 'standing' | 'domains' | 'reported' | 'breaches'
> & {
  origin: Origin;
};

/** The candidates that results name. Each is measured once more, on seeds that chose nothing. */
export interface Featured<T> {
  leaders: T[];
  /** The best of each round so far, of each proposer and for each domain; null where there is none. */
  rounds: (T | null)[];
  proposers: (T | null)[];
  domains: { domain: string; best: T | null }[];
}

/** Those that can still win, the best first: all that were confirmed, or one proposer's best by estimate. */
async function entries(db: Database, campaign: string, estimatedOf?: number): Promise<Entry[]> {
  const query = candidatesWithReplies(db, campaign)
    .select([
      'c.id',
      'c.round',
      'c.slot',
      'c.confirmed',
      'c.standing',
      'c.domains',
      'c.reported',
      'c.breaches',
      'r.proposer',
    ])
    .where('c.failure', 'is', null);
  const ranked =
    estimatedOf === undefined
      ? query.where('c.domains', 'is not', null).orderBy('c.confirmed', (order) => order.desc().nullsLast())
      : query
          .where('r.proposer', '=', estimatedOf)
          .where('c.estimate', 'is not', null)
          .orderBy('c.estimate', 'desc')
          .limit(1);
  return (await ranked.orderBy('c.round').orderBy('c.slot').execute()).map(withScores).map(withOrigin);
}

function bestFor(domain: string, all: Entry[]): Entry | null {
  const scored = all.flatMap((entry) =>
    (entry.domains ?? []).filter((score) => score.domain === domain).map(({ utility }) => ({ entry, utility })),
  );
  return scored.sort((a, b) => b.utility - a.utility)[0]?.entry ?? null;
}

export async function featuredEntries(db: Database, campaign: Campaign): Promise<Featured<Entry>> {
  const { name, config } = campaign;
  const all = await entries(db, name);
  const confirmed = all.filter((entry) => entry.confirmed !== null);
  const mayWin = all.filter(
    ({ breaches }) => !hasRequirements(config) || (breaches && rulingOut(breaches).length === 0),
  );
  const standing = confirmed
    .filter((entry) => entry.standing !== null)
    .sort((a, b) => b.standing! - a.standing! || a.round - b.round || a.slot - b.slot);
  const proposers: (Entry | null)[] = [];
  for (const proposer of config.proposers.keys()) {
    const best = confirmed.find((entry) => entry.origin === proposer) ?? (await entries(db, name, proposer))[0];
    proposers.push(best ?? null);
  }
  return {
    leaders: standing.slice(0, reportCount(config)),
    rounds: Array.from(
      { length: campaign.round + 1 },
      (_, round) => confirmed.find((entry) => entry.round === round) ?? null,
    ),
    proposers,
    domains: domainsOf(campaign.conditions).map((domain) => ({ domain, best: bestFor(domain, mayWin) })),
  };
}

/** The same with their figures. One that has none yet is left out, or null. */
export async function featuredOf(db: Database, campaign: Campaign): Promise<Featured<Ranked>> {
  const names = proposerNames(campaign.config.proposers);
  const ranked = (entry: Entry | null): Ranked | null => {
    if (!entry?.reported) return null;
    const { id, reported, round, origin } = entry;
    const breaches = rulingOut(entry.breaches);
    return { id, ...reported, round, proposer: originName(names, origin), ...(breaches.length > 0 && { breaches }) };
  };
  const { leaders, rounds, proposers, domains } = await featuredEntries(db, campaign);
  return {
    leaders: leaders.flatMap((entry) => ranked(entry) ?? []),
    rounds: rounds.map(ranked),
    proposers: proposers.map(ranked),
    domains: domains.map(({ domain, best }) => ({ domain, best: ranked(best) })),
  };
}
