import type { Selectable } from 'kysely';
import { commitInGroup } from './group-commit.ts';
import type { Database, Tables } from './tables.ts';

export type WorkflowRun = Selectable<Tables['workflowRuns']>;

/** Notes that an activity's work is in the store, so that a history can be checked against the store later. */
export async function recordCompletion(db: Database, run: Omit<WorkflowRun, 'completed'>): Promise<void> {
  await commitInGroup(db, (change) =>
    change
      .insertInto('workflowRuns')
      .values({ ...run, completed: 1 })
      .onConflict((conflict) =>
        conflict.columns(['campaign', 'runId']).doUpdateSet((eb) => ({
          completed: eb('workflowRuns.completed', '+', 1),
          scheduledMs: run.scheduledMs,
        })),
      )
      .execute(),
  );
}

export function workflowRunsOf(db: Database, campaign: string): Promise<WorkflowRun[]> {
  return db.selectFrom('workflowRuns').selectAll().where('campaign', '=', campaign).execute();
}

export async function forgetWorkflowRuns(db: Database, campaign: string): Promise<void> {
  await db.deleteFrom('workflowRuns').where('campaign', '=', campaign).execute();
}
