import { type Phase, scrutinyPhases, type Task, type TaskResult, verifyPhases } from '../campaign/work.ts';
import { fromJson, inChunks, insertNew } from './rows.ts';
import type { Database } from './tables.ts';

const taskKey = ['campaign', 'phase', 'subject', 'replicate', 'part', 'series'] as const;

/** Queues those that are new, to be taken in this order. */
export async function addTasks(db: Database, tasks: Task[]): Promise<void> {
  const rows = tasks.map((task, position) => ({ ...task, position, evaluations: 0, done: 0 }));
  await db.transaction().execute((change) => insertNew(change, 'tasks', rows));
}

export function pendingTasks(db: Database, campaign: string, phases: Phase[], count: number): Promise<Task[]> {
  return db
    .selectFrom('tasks')
    .select(taskKey)
    .where((eb) => eb.and({ campaign, done: 0 }).and('phase', 'in', phases))
    .orderBy('position')
    .limit(count)
    .execute();
}

export async function hasPending(db: Database, campaign: string, phases: Phase[], series = 0): Promise<boolean> {
  if (phases.length === 0) return false;
  const pending = await db
    .selectFrom('tasks')
    .select('phase')
    .where((eb) => eb.and({ campaign, series, done: 0 }).and('phase', 'in', phases))
    .limit(1)
    .execute();
  return pending.length > 0;
}

export async function isDone(db: Database, task: Task): Promise<boolean> {
  return (
    (
      await db
        .selectFrom('tasks')
        .select('done')
        .where((eb) => eb.and(task))
        .executeTakeFirst()
    )?.done === 1
  );
}

/** The first outcome stands, so work that ran twice is counted once. */
export async function completeTask(db: Database, task: Task, evaluations: number, result?: TaskResult): Promise<void> {
  const outcome = { evaluations, done: 1, result: result ? JSON.stringify(result) : null };
  await db
    .insertInto('tasks')
    .values({ ...task, position: 0, ...outcome })
    .onConflict((conflict) => conflict.columns(taskKey).doUpdateSet(outcome).where('tasks.done', '=', 0))
    .execute();
}

export async function tasksOf(
  db: Database,
  campaign: string,
  phases: Phase[],
  series = 0,
): Promise<(Task & { result: TaskResult | null })[]> {
  const rows = await db
    .selectFrom('tasks')
    .select([...taskKey, 'result'])
    .where((eb) => eb.and({ campaign, series }).and('phase', 'in', phases))
    .orderBy('position')
    .execute();
  return rows.map((row) => ({ ...row, result: fromJson(row.result) }));
}

/** What a phase's tasks on these controllers found, in any series. Those that are not done are left out. */
export async function resultsOf(
  db: Database,
  campaign: string,
  phase: Phase,
  subjects: string[],
): Promise<(Task & { result: TaskResult })[]> {
  const found = [];
  for (const chunk of inChunks(subjects)) {
    const rows = await db
      .selectFrom('tasks')
      .select([...taskKey, 'result'])
      .where((eb) => eb.and({ campaign, phase }).and('subject', 'in', chunk))
      .orderBy('series')
      .orderBy('part')
      .execute();
    found.push(
      ...rows.flatMap(({ result, ...task }) => (result ? { ...task, result: JSON.parse(result) as TaskResult } : [])),
    );
  }
  return found;
}

/** A verification that was left for more search must not take the time of the next one. */
export async function dropUnfinishedVerifications(db: Database, campaign: string): Promise<void> {
  await db
    .deleteFrom('tasks')
    .where((eb) => eb.and({ campaign, done: 0 }).and('phase', 'in', [...scrutinyPhases, ...verifyPhases]))
    .execute();
}

/** How many verifications have measured anything. */
export async function verificationCount(db: Database, campaign: string): Promise<number> {
  const rows = await db
    .selectFrom('tasks')
    .select('series')
    .distinct()
    .where((eb) => eb.and({ campaign, phase: 'verify', done: 1 }).and('evaluations', '>', 0))
    .execute();
  return rows.length;
}
