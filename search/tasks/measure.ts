import type { Task } from '../../campaign/work.ts';
import type { Evaluation } from '../../evaluation/evaluation.ts';
import { measurementOn } from '../../scenarios/measurement.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { disqualify } from '../../store/candidates.ts';
import { completeTask } from '../../store/tasks.ts';
import { conditionsOfTask } from '../scope.ts';
import { StoredMeasurements } from '../stored-outcomes.ts';
import { trialOf } from '../trial.ts';
import { controllerOf, disqualification, type Measuring, settingsOf } from './measuring.ts';

/** Measures one controller on those of its task's conditions that the store lacks, and stores them together. */
export async function measureConditions(
  measuring: Measuring,
  campaign: Campaign,
  task: Task,
  listeners: Pick<Evaluation, 'signal' | 'onProgress'>,
): Promise<void> {
  const { db, evaluator } = measuring;
  const trial = trialOf(campaign, task);
  const conditions = await conditionsOfTask(db, campaign, task);
  const experiments = conditions.map((condition) => measurementOn(condition, trial.load));
  const cache = new StoredMeasurements(db, trial);
  const controller = await controllerOf(measuring, campaign, task.subject);
  const settings = await settingsOf(measuring, campaign, trial, experiments);
  const outcomes = await evaluator.evaluate(controller, { ...settings, ...listeners, experiments, cache });

  const evaluations = outcomes.filter(({ status }) => status !== 'skipped').length;
  const failure = outcomes.map((outcome, index) => disqualification(conditions[index]!, outcome)).find(Boolean);
  await db.transaction().execute(async (change) => {
    await completeTask(change, task, evaluations);
    await cache.save(change);
    if (failure) await disqualify(change, campaign.name, task.subject, failure);
  });
}
