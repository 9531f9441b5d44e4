import { type Outcome, ran } from '../../campaign/outcome.ts';
import type { Task, TaskResult, VerifyPhase } from '../../campaign/work.ts';
import { maxDisturbances } from '../../evaluation/evaluator.ts';
import { Disturbed, type RunResult } from '../../evaluation/run.ts';
import type { Experiment } from '../../scenarios/experiment.ts';
import { verificationOn } from '../../scenarios/verification.ts';
import { type Campaign, tickVerifyClock } from '../../store/campaigns.ts';
import { disqualify } from '../../store/candidates.ts';
import type { Database } from '../../store/tables.ts';
import { completeTask } from '../../store/tasks.ts';
import { verifyConditions } from '../scope.ts';
import { StoredMeasurements } from '../stored-outcomes.ts';
import { trialOf } from '../trial.ts';
import { controllerOf, disqualification, type Measuring, settingsOf } from './measuring.ts';

/** Undisturbed runs are kept from one attempt to the next. */
export interface VerifyProgress {
  results: RunResult[];
  disturbances: number;
}

const tickMs = 3000;

function resultOf({ phase }: Task, outcome: Outcome): TaskResult {
  if (phase === 'verify' || !ran(outcome)) return {};
  return phase === 'long' ? { throughputKbps: outcome.longThroughputKbps ?? 0 } : { share: outcome.firstFlowShare };
}

async function record(
  db: Database,
  campaign: Campaign,
  task: Task,
  experiment: Experiment,
  outcome: Outcome,
): Promise<void> {
  const measurements = new StoredMeasurements(db, trialOf(campaign, task));
  if (task.phase === 'verify') measurements.add(task.subject, experiment, outcome);
  const failure = disqualification(experiment.condition, outcome);
  await db.transaction().execute(async (change) => {
    await completeTask(change, task, 1, resultOf(task, outcome));
    await measurements.save(change);
    if (failure) await disqualify(change, campaign.name, task.subject, failure);
  });
}

/** One attempt at a task of the verification, once the evaluator has admitted it. It throws if a run is `Disturbed`. */
export async function attemptVerification(
  measuring: Measuring,
  campaign: Campaign,
  task: Task,
  progress: VerifyProgress,
  signal: AbortSignal,
): Promise<void> {
  const { db, evaluator } = measuring;
  signal.throwIfAborted();
  const trial = trialOf(campaign, task);
  const experiment = verificationOn[task.phase as VerifyPhase](verifyConditions(campaign)[task.part]!, trial.load);
  const settings = { ...(await settingsOf(measuring, campaign, trial, [experiment])), signal };

  const skip = (skipped: TaskResult['skipped']): Promise<void> => completeTask(db, task, 0, { skipped });
  const tick = (): Promise<number> => tickVerifyClock(db, campaign.name, Date.now());
  const left = experiment.runs.slice(progress.results.length);
  const neededMs = left.reduce((sum, { scenario }) => sum + (scenario.seconds + 1) * 1000, 0);
  if (progress.disturbances >= maxDisturbances) return skip('disturbed');
  if (settings.backend.realTime && (await tick()) + neededMs > campaign.config.verify.minutes * 60_000)
    return skip('time');

  const controller = await controllerOf(measuring, campaign, task.subject);
  // A tick that the store refuses is made up for by the next.
  const clock = setInterval(() => void tick().catch(() => undefined), tickMs);
  try {
    const outcome = await evaluator.attempt(controller, experiment, settings, progress.results);
    await record(db, campaign, task, experiment, outcome);
  } catch (error) {
    if (error instanceof Disturbed) progress.disturbances++;
    throw error;
  } finally {
    clearInterval(clock);
  }
}
