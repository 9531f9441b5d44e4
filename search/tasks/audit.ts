import type { Task } from '../../campaign/work.ts';
import { sourceReader } from '../../candidates/sources.ts';
import { audit } from '../../evaluation/audit.ts';
import type { RunContext } from '../../evaluation/backends/backend.ts';
import { seededRandom, shuffled } from '../../statistics/random.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { disqualify } from '../../store/candidates.ts';
import { storedSchedules } from '../../store/schedules.ts';
import type { Database } from '../../store/tables.ts';
import { completeTask } from '../../store/tasks.ts';
import { usableConditions } from '../scope.ts';
import { trialOf } from '../trial.ts';

const auditedConditions = 8;

/** Runs a candidate under the sanitizers on one core, and disqualifies it for any finding. */
export async function auditCandidate(db: Database, campaign: Campaign, task: Task, context: RunContext): Promise<void> {
  const { seed } = trialOf(campaign, task);
  const sourceOf = await sourceReader(db, campaign);
  const [stock, source] = [await sourceOf(controlsOf(campaign).stockId), await sourceOf(task.subject)];
  const conditions = shuffled(usableConditions(campaign), seededRandom(seed)).slice(0, auditedConditions);
  const result = await audit(stock, source, conditions, { ...context, schedules: storedSchedules(db), seed });
  await db.transaction().execute(async (change) => {
    await completeTask(change, task, 0, result);
    if (result.finding)
      await disqualify(change, campaign.name, task.subject, `under the sanitizers, ${result.finding}`);
  });
}
