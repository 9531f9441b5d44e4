import type { Task } from '../../campaign/work.ts';
import { sourceReader } from '../../candidates/sources.ts';
import { audit } from '../../evaluation/audit.ts';
import type { RunContext } from '../../evaluation/backends/backend.ts';
import { measurementOn } from '../../scenarios/measurement.ts';
import { seededRandom, shuffled } from '../../statistics/random.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { disqualify } from '../../store/candidates.ts';
import { completeTask } from '../../store/tasks.ts';
import { usableConditions } from '../scope.ts';
import { trialOf } from '../trial.ts';
import { type Measuring, settingsOf } from './measuring.ts';

const auditedConditions = 8;

/** Runs a candidate under the sanitizers on one core, and disqualifies it for any finding. */
export async function auditCandidate(
  measuring: Measuring,
  campaign: Campaign,
  task: Task,
  context: RunContext,
): Promise<void> {
  const [{ db }, trial] = [measuring, trialOf(campaign, task)];
  const sourceOf = await sourceReader(db, campaign);
  const [stock, source] = [await sourceOf(controlsOf(campaign).stockId), await sourceOf(task.subject)];
  const conditions = shuffled(usableConditions(campaign), seededRandom(trial.seed)).slice(0, auditedConditions);
  const experiments = conditions.map((condition) => measurementOn(condition, trial.load));
  const { schedules, controls, seed } = await settingsOf(measuring, campaign, trial, experiments);
  const result = await audit(stock, source, conditions, { ...context, schedules, controls, seed });
  await db.transaction().execute(async (change) => {
    await completeTask(change, task, 0, result);
    if (result.finding)
      await disqualify(change, campaign.name, task.subject, `under the sanitizers, ${result.finding}`);
  });
}
