import { isDeepStrictEqual } from 'node:util';
import { leastLeaders } from '../../campaign/plan-checks.ts';
import { type Breach, hasRequirements, limitsOf } from '../../campaign/requirements.ts';
import { reportCount } from '../../campaign/setup.ts';
import type { Need } from '../../campaign/work.ts';
import { limitBreaches } from '../../evaluation/limits.ts';
import { type Campaign, updateCampaign } from '../../store/campaigns.ts';
import { type CandidateChange, type Contender, contendersOf } from '../../store/candidates.ts';
import type { Database } from '../../store/tables.ts';
import { addTasks, hasPending, resultsOf } from '../../store/tasks.ts';
import { measuredOn } from '../scores.ts';
import { searchBaseline, updateCandidates } from '../search-baseline.ts';
import { gatesOf } from './gates.ts';
import { limitCases } from './limit-cases.ts';
import { inBreedingOrder, standingOf } from './ranking.ts';

/** Every requirement's verdict on each of these confirmed candidates. Undefined while some are being measured. */
export async function breachesOf(db: Database, campaign: Campaign, ids: string[]): Promise<Breach[][] | undefined> {
  const { name, config } = campaign;
  const rounds = [...new Set((await gatesOf(db, campaign)).map(({ round }) => round))];
  await addTasks(
    db,
    ids.flatMap((subject) =>
      rounds.map((part) => ({ campaign: name, phase: 'require' as const, subject, replicate: 0, part, series: 0 })),
    ),
  );
  if (await hasPending(db, name, ['require'])) {
    await updateCampaign(db, name, { progress: 'check the requirements' });
    return undefined;
  }
  const [results, baseline] = [
    await resultsOf(db, name, 'require', ids),
    await searchBaseline(db, campaign, 'confirm'),
  ];
  const all: Breach[][] = [];
  for (const id of ids) {
    const ofLimits = limitBreaches(limitsOf(config), limitCases(baseline, await measuredOn(db, baseline, id)));
    const ofGates = results.flatMap(({ subject, result }) => (subject === id ? result.breaches! : []));
    all.push([...ofLimits, ...ofGates].sort((a, b) => b.size - a.size));
  }
  return all;
}

function ordered(contenders: Contender[]): string[] {
  const judged = contenders.flatMap(({ id, standing, confirmed, breaches }) =>
    standing !== null && breaches ? { id, utility: confirmed, breaches } : [],
  );
  return inBreedingOrder(judged);
}

/** The confirmed candidates that a campaign with requirements breeds from, the first first. */
export async function breedingOrder(db: Database, { name }: Campaign): Promise<string[]> {
  return ordered(await contendersOf(db, name));
}

/**
 * Holds each newly confirmed candidate to the requirements, and the leaders to those that have joined since. A further
 * requirement can only lower a standing, so the others wait until they lead.
 */
export async function settleRequirements(db: Database, campaign: Campaign): Promise<Need> {
  const { name, config } = campaign;
  if (!hasRequirements(config)) return null;
  const contenders = (await contendersOf(db, name)).filter(({ standing }) => standing !== null);
  const count = Math.max(leastLeaders, config.search.parents, 2 * reportCount(config));
  const leading = new Set(ordered(contenders).slice(0, count));
  const wanted = contenders.filter(({ id, breaches }) => breaches === null || leading.has(id));
  const found = await breachesOf(
    db,
    campaign,
    wanted.map(({ id }) => id),
  );
  if (!found) return 'measuring';
  const changes = wanted.flatMap(({ id, confirmed: utility, breaches: known }, index): [string, CandidateChange][] => {
    const breaches = found[index]!;
    return isDeepStrictEqual(breaches, known) ? [] : [[id, { breaches, standing: standingOf({ utility, breaches }) }]];
  });
  await updateCandidates(db, name, changes);
  return changes.length > 0 ? settleRequirements(db, campaign) : null;
}
