import { mostConditions, mostGates, scouts } from '../../campaign/plan-checks.ts';
import { type Breach, describeLimit, hasRequirements, limitsOf } from '../../campaign/requirements.ts';
import type { Slots } from '../../campaign/work.ts';
import { dot } from '../../statistics/vectors.ts';
import { weightsOf } from '../../campaign/domains.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { familyTree } from '../../store/feedback.ts';
import type { Database } from '../../store/tables.ts';
import { topOf } from '../heats.ts';
import { searchBaseline, utilityRows } from '../search-baseline.ts';
import { broadChecks, type Checked, checkQuickly, type Checks, conditionsByLimit } from './checks.ts';
import { type Gate, gatesOf } from './gates.ts';
import { inBreedingOrder } from './ranking.ts';

/** What a candidate was found to break, of the requirements that held in that round. */
export interface History {
  round: number;
  breaches: Breach[];
}

/** The gates that the largest share of candidates has failed. A new counterexample has failed the one that met it. */
export function mostFailedGates(gates: Gate[], histories: History[]): number[] {
  const failedShare = ({ name, round }: Gate): number => {
    const met = histories.filter((history) => history.round >= round);
    const failed = met.filter(({ breaches }) => breaches.some((breach) => breach.name === name));
    return met.length === 0 ? Number(round > 0) : failed.length / met.length;
  };
  const shares = gates.map(failedShare);
  return [...gates.keys()]
    .filter((index) => shares[index]! > 0)
    .sort((a, b) => shares[b]! - shares[a]! || b - a)
    .slice(0, mostGates);
}

function mostFailedConditions(campaign: Campaign, histories: History[]): number[] {
  const byLimit = conditionsByLimit(campaign);
  return limitsOf(campaign.config).flatMap((limit, place) => {
    const name = describeLimit(limit);
    const broken = histories.flatMap(({ breaches }) => breaches.filter((breach) => breach.name === name));
    if (broken.length === 0) return [];
    const failures = (index: number): number => broken.filter(({ conditions }) => conditions!.includes(index)).length;
    const own = byLimit[place]!;
    return (limit.over === 'mean' ? own : own.toSorted((a, b) => failures(b) - failures(a))).slice(
      0,
      mostConditions[limit.over],
    );
  });
}

/** All from before these slots count, also one that fails later, so that the answer is the same whenever it is asked for. */
async function historiesBefore(
  db: Database,
  campaign: Campaign,
  slots: Pick<Slots, 'round' | 'from'>,
): Promise<History[] | undefined> {
  const earlier = (await familyTree(db, campaign.name)).flatMap(({ round, slot, breaches }) =>
    breaches && (round < slots.round || (round === slots.round && slot < slots.from)) ? { round, breaches } : [],
  );
  if (earlier.length > 0) return earlier;
  const [pilots, baseline] = [campaign.pilots ?? [], await searchBaseline(db, campaign, 'pilot')];
  const weights = weightsOf(campaign.config.utility.domains, baseline.conditions);
  const means = (await utilityRows(db, baseline, pilots)).map((row) => row && dot(weights, row));
  const checks = await broadChecks(db, campaign, scouts.conditionsEach);
  const checked = await checkQuickly(db, campaign, checks, topOf(pilots, means, scouts.count));
  return checked && [...checked.values()].map((breaches) => ({ round: slots.round, breaches }));
}

/**
 * Tries a field where most candidates have broken a requirement. Undefined while that is being
 * measured, and empty in a campaign without requirements.
 */
export async function checkFirst(
  db: Database,
  campaign: Campaign,
  slots: Pick<Slots, 'round' | 'from'>,
  ids: string[],
): Promise<Checked | undefined> {
  if (!hasRequirements(campaign.config)) return new Map();
  const histories = await historiesBefore(db, campaign, slots);
  if (!histories) return undefined;
  const checks: Checks = {
    gates: mostFailedGates(await gatesOf(db, campaign), histories),
    conditions: mostFailedConditions(campaign, histories),
  };
  return checkQuickly(db, campaign, checks, ids);
}

/** Who is confirmed: the best by estimate, as far as the first checks allow. */
export function shortlistOf(ids: string[], estimates: (number | null)[], checked: Checked, places: number): string[] {
  const judged = ids.flatMap((id, index) => {
    const utility = estimates[index];
    return typeof utility === 'number' ? { id, utility, breaches: checked.get(id) ?? [] } : [];
  });
  return inBreedingOrder(judged).slice(0, places);
}
