import type { Selectable, SelectQueryBuilder } from 'kysely';
import type { Score, Worth } from '../campaign/progress.ts';
import type { Breach } from '../campaign/requirements.ts';
import { fromJson, storable, withJson } from './rows.ts';
import type { Database, Tables } from './tables.ts';

interface Scores {
  domains: Score['byDomain'] | null;
  reported: Score | null;
  worths: Worth[] | null;
  breaches: Breach[] | null;
}

export type Candidate = Omit<Selectable<Tables['candidates']>, keyof Scores> & Scores;
export type CandidateChange = Partial<Scores & Pick<Candidate, 'estimate' | 'confirmed' | 'standing'>>;
export type NewCandidate = Pick<Candidate, 'campaign' | 'id' | 'round' | 'slot' | 'derived' | 'patch'>;
export type Standing = Pick<Candidate, 'id' | 'round' | 'slot' | 'standing'>;

const scoreColumns = ['domains', 'reported', 'worths', 'breaches'] as const;

type Parsed<Row> = Omit<Row, keyof Scores> & Pick<Scores, keyof Row & keyof Scores>;

/** Parses those of the columns of JSON that a query has selected. */
export function withScores<Row extends Partial<Record<keyof Scores, string | null>>>(row: Row): Parsed<Row> {
  const parsed = scoreColumns.flatMap((column) => (row[column] ? [[column, fromJson(row[column])]] : []));
  return { ...row, ...Object.fromEntries(parsed) };
}

/** True if the source is new. Its earliest slot gives its text and lineage, whichever was built first. */
export async function addCandidate(db: Database, candidate: NewCandidate): Promise<boolean> {
  const added = await db
    .insertInto('candidates')
    .values(candidate)
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .execute();
  if (added.length > 0) return true;
  const { campaign, id, round, slot, derived, patch } = candidate;
  await db
    .updateTable('candidates')
    .set({ slot, derived, patch })
    .where((eb) => eb.and({ campaign, id, round }).and('slot', '>', slot))
    .execute();
  return false;
}

/** A campaign's candidates as `c`, each with the reply that first gave it as `r`. */
export function candidatesWithReplies(
  db: Database,
  campaign: string,
): SelectQueryBuilder<Tables & { c: Tables['candidates']; r: Tables['replies'] }, 'c' | 'r', object> {
  return db
    .selectFrom('candidates as c')
    .innerJoin('replies as r', (join) =>
      join.onRef('r.campaign', '=', 'c.campaign').onRef('r.round', '=', 'c.round').onRef('r.slot', '=', 'c.slot'),
    )
    .where('c.campaign', '=', campaign);
}

export async function candidatesStartingWith(db: Database, campaign: string, prefix: string): Promise<Candidate[]> {
  const rows = await db
    .selectFrom('candidates')
    .selectAll()
    .where((eb) => eb('campaign', '=', campaign).and(eb.between('id', prefix.padEnd(16, '0'), prefix.padEnd(16, 'f'))))
    .limit(2)
    .execute();
  return rows.map(withScores);
}

export async function getCandidate(db: Database, campaign: string, id: string): Promise<Candidate> {
  const row = await db
    .selectFrom('candidates')
    .selectAll()
    .where((eb) => eb.and({ campaign, id }))
    .executeTakeFirstOrThrow();
  return withScores(row);
}

export async function updateCandidate(
  db: Database,
  campaign: string,
  id: string,
  change: CandidateChange,
): Promise<void> {
  await db
    .updateTable('candidates')
    .set(withJson(change, scoreColumns))
    .where((eb) => eb.and({ campaign, id }))
    .execute();
}

/** Of several failures it keeps the first in the alphabet, so that the order of their arrival does not show. */
export async function disqualify(db: Database, campaign: string, id: string, reason: string): Promise<void> {
  const failure = storable(reason);
  await db
    .updateTable('candidates')
    .set({ failure })
    .where((eb) => eb.and({ campaign, id }).and(eb('failure', 'is', null).or('failure', '>', failure)))
    .execute();
}

/** A round's candidates in the order of their slots. */
export async function candidatesOfRound(
  db: Database,
  campaign: string,
  round: number,
): Promise<Pick<Candidate, 'id' | 'slot' | 'derived' | 'confirmed'>[]> {
  return db
    .selectFrom('candidates')
    .select(['id', 'slot', 'derived', 'confirmed'])
    .where((eb) => eb.and({ campaign, round }))
    .orderBy('slot')
    .execute();
}

/** The most promising candidates that a round's replies gave, whether or not they were confirmed. */
export function bestReplies(
  db: Database,
  campaign: string,
  round: number,
  count: number,
): Promise<{ id: string; parent: string }[]> {
  return candidatesWithReplies(db, campaign)
    .select(['c.id', 'r.parent'])
    .where((eb) => eb.and({ 'c.round': round, 'c.derived': 0 }))
    .where('c.estimate', 'is not', null)
    .where('c.failure', 'is', null)
    .orderBy('c.estimate', 'desc')
    .orderBy('c.slot')
    .limit(count)
    .execute();
}

/** The best that can still win, over all rounds, by one of their two scores. */
export function leaders(
  db: Database,
  campaign: string,
  by: 'standing' | 'estimate',
  count: number,
): Promise<Standing[]> {
  return db
    .selectFrom('candidates')
    .select(['id', 'round', 'slot', 'standing'])
    .where('campaign', '=', campaign)
    .where(by, 'is not', null)
    .where('failure', 'is', null)
    .orderBy(by, 'desc')
    .orderBy('round')
    .orderBy('slot')
    .limit(count)
    .execute();
}

export type Contender = Pick<Candidate, 'id' | 'round' | 'slot' | 'standing' | 'breaches'> & { confirmed: number };

/** All that were confirmed and never failed, by their standing. One whose stripped form took that over comes last. */
export async function contendersOf(db: Database, campaign: string): Promise<Contender[]> {
  const rows = await db
    .selectFrom('candidates')
    .select(['id', 'round', 'slot', 'standing', 'confirmed', 'breaches'])
    .where('campaign', '=', campaign)
    .where('confirmed', 'is not', null)
    .where('failure', 'is', null)
    .orderBy('standing', (order) => order.desc().nullsLast())
    .orderBy('round')
    .orderBy('slot')
    .execute();
  return rows.map(withScores) as Contender[];
}
