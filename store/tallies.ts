import { byProposer } from './origins.ts';
import type { Reply } from './replies.ts';
import type { Database } from './tables.ts';

export type ReplyTally = Pick<Reply, 'status' | 'reason'> & { proposer: number; count: number };

/** How many replies each proposer gave with each verdict. */
export async function replyTallies(db: Database, campaign: string): Promise<ReplyTally[]> {
  const rows = await db
    .selectFrom('replies')
    .select((eb) => ['proposer', 'status', 'reason', eb.fn.countAll().as('count')])
    .where('campaign', '=', campaign)
    .where(...byProposer)
    .groupBy(['proposer', 'status', 'reason'])
    .execute();
  return rows.map((row) => ({ ...row, count: Number(row.count) }));
}

/** What it took to rank the candidates: their evaluations as pilots, in screening and in confirmation. */
export async function rankingEvaluations(db: Database, campaign: string): Promise<number> {
  const { sum } = await db
    .selectFrom('tasks')
    .select((eb) => eb.fn.sum('evaluations').as('sum'))
    .where('campaign', '=', campaign)
    .where('phase', 'in', ['pilot', 'screen', 'confirm'])
    .where('subject', 'in', db.selectFrom('candidates').select('id').where('campaign', '=', campaign))
    .executeTakeFirstOrThrow();
  return Number(sum);
}
