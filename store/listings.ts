import type { Phase, Task } from '../campaign/work.ts';
import { type Candidate, withScores } from './candidates.ts';
import { withOrigin } from './origins.ts';
import type { Reply } from './replies.ts';
import type { Database } from './tables.ts';

/** A reply without its text, and the scores of its candidate if it has one. */
export type ScoredReply = Omit<Reply, 'campaign' | 'cut' | 'sentBack' | 'repairHint' | 'text'> &
  Pick<Candidate, 'estimate' | 'confirmed' | 'domains' | 'reported' | 'failure' | 'breaches'> & {
    firstRound: number | null;
    firstSlot: number | null;
  };

const pageRows = 1000;

/** All of a campaign's replies by round and slot, a page at a time. */
export async function* scoredReplies(db: Database, campaign: string): AsyncGenerator<ScoredReply[]> {
  for (let after: { round: number; slot: number } | undefined = { round: -1, slot: -1 }; after;) {
    const { round, slot }: { round: number; slot: number } = after;
    const rows = await db
      .selectFrom('replies as r')
      .leftJoin('candidates as c', (join) =>
        join.onRef('c.campaign', '=', 'r.campaign').onRef('c.id', '=', 'r.candidate'),
      )
      .select(['r.round', 'r.slot', 'r.proposer', 'r.parent', 'r.status', 'r.reason', 'r.candidate'])
      .select(['c.estimate', 'c.confirmed', 'c.domains', 'c.reported', 'c.failure', 'c.breaches'])
      .select(['c.round as firstRound', 'c.slot as firstSlot'])
      .where('r.campaign', '=', campaign)
      .where((eb) => eb(eb.refTuple('r.round', 'r.slot'), '>', eb.tuple(round, slot)))
      .orderBy('r.round')
      .orderBy('r.slot')
      .limit(pageRows)
      .execute();
    const page: ScoredReply[] = rows.map(withScores).map(withOrigin);
    yield page;
    after = page.at(pageRows - 1);
  }
}

export async function candidateIds(db: Database, campaign: string): Promise<string[]> {
  const rows = await db
    .selectFrom('candidates')
    .select('id')
    .where('campaign', '=', campaign)
    .orderBy('round')
    .orderBy('slot')
    .execute();
  return rows.map(({ id }) => id);
}

export async function doneTasks(db: Database, campaign: string, phases: Phase[], subjects: string[]): Promise<Task[]> {
  const tasks = await db
    .selectFrom('tasks')
    .select(['campaign', 'phase', 'subject', 'replicate', 'part', 'series', 'done'])
    .where('campaign', '=', campaign)
    .where('phase', 'in', phases)
    .where('subject', 'in', subjects)
    .orderBy('phase')
    .orderBy('replicate')
    .orderBy('series')
    .orderBy('part')
    .execute();
  // Asked for `done`, SQLite may take the index by state, and read all of a campaign's tasks.
  return tasks.filter(({ done }) => done === 1);
}
