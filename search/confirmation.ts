import { domainsOf, weightsOf } from '../campaign/domains.ts';
import type { Outcome } from '../campaign/outcome.ts';
import type { Score } from '../campaign/progress.ts';
import { hasRequirements } from '../campaign/requirements.ts';
import { specialistCount, stockReplicates } from '../campaign/setup.ts';
import type { Task } from '../campaign/work.ts';
import type { Estimator } from '../statistics/screeners/screener.ts';
import { type Campaign, controlsOf, updateCampaign } from '../store/campaigns.ts';
import { candidatesOfRound } from '../store/candidates.ts';
import { addHeat } from '../store/heats.ts';
import type { Database } from '../store/tables.ts';
import { addTasks, tasksOf } from '../store/tasks.ts';
import { type Scope, scopeOf, tasksFor, usableConditions, wholeScope } from './scope.ts';
import { topOf } from './heats.ts';
import { ruledOutStanding } from './requirements/ranking.ts';
import { scoreOf, type Baseline } from './scores.ts';
import { fullyMeasured, scoreCandidates, searchBaseline, updateCandidates } from './search-baseline.ts';

export function withStock(campaign: Campaign, phase: 'confirm' | 'report', ids: string[]): Task[] {
  if (ids.length === 0) return [];
  const scope = wholeScope(campaign, phase);
  return [
    ...tasksFor(campaign, scope, [controlsOf(campaign).stockId], stockReplicates),
    ...tasksFor(campaign, scope, ids),
  ];
}

/** Where each domain's specialists are confirmed. A campaign of one domain has none, nor has one with requirements. */
async function domainScopes(db: Database, campaign: Campaign): Promise<{ domain: string; scope: Scope }[]> {
  const conditions = usableConditions(campaign);
  const domains = domainsOf(conditions);
  const scopes = [];
  for (const domain of domains.length > 1 && !hasRequirements(campaign.config) ? domains : []) {
    const own = conditions.flatMap((condition, index) => (condition.domain === domain ? index : []));
    scopes.push({ domain, scope: await scopeOf(db, campaign, 'confirm', await addHeat(db, campaign.name, own)) });
  }
  return scopes;
}

/** The shortlist on all conditions, and the best for each domain on its own. One that fails here keeps its place. */
export async function queueConfirmation(
  db: Database,
  campaign: Campaign,
  ids: string[],
  estimate: Estimator,
  shortlist: string[],
): Promise<void> {
  const { config } = campaign;
  const conditions = usableConditions(campaign);
  const specialists = (await domainScopes(db, campaign)).flatMap(({ domain, scope }) => {
    const best = topOf(ids, estimate(weightsOf({ [domain]: 1 }, conditions)), specialistCount(config));
    return tasksFor(
      campaign,
      scope,
      best.filter((id) => !shortlist.includes(id)),
    );
  });
  await addTasks(db, [...withStock(campaign, 'confirm', shortlist), ...specialists]);
  await updateCampaign(db, campaign.name, { progress: 'confirm' });
}

export function confirmationOf(
  baseline: Baseline,
  measured: Outcome[],
): { confirmed: number; domains: Score['byDomain'] } {
  const { utility, byDomain } = scoreOf(baseline, measured);
  return { confirmed: utility, domains: byDomain };
}

export async function rankConfirmed(db: Database, campaign: Campaign, round: number): Promise<void> {
  const candidates = await candidatesOfRound(db, campaign.name, round);
  const queuedIn = async (series: number): Promise<string[]> => {
    const queued = new Set((await tasksOf(db, campaign.name, ['confirm'], series)).map(({ subject }) => subject));
    return candidates.filter(({ id, confirmed }) => queued.has(id) && confirmed === null).map(({ id }) => id);
  };
  const specialists = new Map<string, Score['byDomain']>();
  for (const { scope } of await domainScopes(db, campaign)) {
    const baseline = await searchBaseline(db, campaign, scope);
    for (const id of await queuedIn(scope.series)) {
      const measured = await fullyMeasured(db, baseline, id);
      if (measured) specialists.set(id, [...(specialists.get(id) ?? []), ...scoreOf(baseline, measured).byDomain]);
    }
  }
  await updateCandidates(
    db,
    campaign.name,
    [...specialists].map(([id, byDomain]) => [id, { domains: byDomain }]),
  );
  const baseline = await searchBaseline(db, campaign, 'confirm');
  await scoreCandidates(db, baseline, await queuedIn(0), (measured) => {
    const confirmation = confirmationOf(baseline, measured);
    // One that has not been held to the requirements yet must not lead meanwhile.
    return {
      ...confirmation,
      standing: hasRequirements(campaign.config) ? 2 * ruledOutStanding : confirmation.confirmed,
    };
  });
}
