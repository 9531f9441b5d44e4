import { ApplicationFailure } from '@temporalio/activity';
import type { Condition } from '../campaign/measurement.ts';
import { loadOf } from '../campaign/setup.ts';
import type { Task, TaskResult } from '../campaign/work.ts';
import { buildCacheOf } from './builds.ts';
import { type Campaign, controlsOf, getCampaign, tickVerifyClock } from '../store/campaigns.ts';
import { disqualify } from '../store/candidates.ts';
import { addMeasurements, linkKey } from '../store/measurements.ts';
import type { Database } from '../store/tables.ts';
import { completeTask, isDone } from '../store/tasks.ts';
import { requireSameToolchain } from './same-toolchain.ts';
import { disqualification } from './emulate.ts';
import { Crowd, maxDisturbances, realTimeRunsPerCore } from '../evaluation/crowd.ts';
import { linksOf } from '../evaluation/links.ts';
import { measurementOf, throughputKbps } from '../evaluation/measurement.ts';
import { Disturbed, type Link, type RunResult } from '../evaluation/run.ts';
import { verifyConditions } from '../search/scope.ts';
import { firstFlowShare } from '../evaluation/share.ts';
import { trialOf } from '../search/trial.ts';
import { type Beat, withHeartbeat } from './heartbeat.ts';
import { count } from './metrics.ts';
import type { Services } from './services.ts';
import { runsOfPhase } from '../search/verify-runs.ts';

export interface VerifyActivities {
  /** Takes one measurement of the verification. A disturbed run fails the attempt, and Temporal retries it. */
  verifyTask(task: Task): Promise<void>;
}

/** Undisturbed runs are kept from one attempt to the next. */
interface Progress {
  results: RunResult[];
  disturbances: number;
}

const tickMs = 3000;

async function record(
  db: Database,
  campaign: Campaign,
  task: Task,
  condition: Condition,
  results: RunResult[],
): Promise<void> {
  const [first] = results;
  const measurement = task.phase === 'verify' || first?.status !== 'ok' ? measurementOf(results) : undefined;
  let result: TaskResult = {};
  if (!measurement && first?.status === 'ok') {
    result = task.phase === 'long' ? { throughputKbps: throughputKbps(first) } : { share: firstFlowShare(first.flows) };
  }
  const failure = measurement && disqualification(condition, measurement);
  await db.transaction().execute(async (change) => {
    await completeTask(change, task, 1, result);
    if (measurement && task.phase === 'verify') {
      await addMeasurements(
        change,
        task.subject,
        trialOf(campaign, task).key,
        new Map([[linkKey(condition), measurement]]),
      );
    }
    if (failure) await disqualify(change, campaign.name, task.subject, failure);
  });
}

export function verifyActivities(services: Services): VerifyActivities {
  const { db, notify, log, cores } = services;
  const builds = buildCacheOf(services);
  const crowd = new Crowd(cores.concurrency * realTimeRunsPerCore, (size) => {
    log.warn(`The host keeps disturbing real-time runs, so only ${size} will run at once.`);
  });

  async function take(campaign: Campaign, task: Task, { signal, earlier, report }: Beat<Progress>): Promise<void> {
    signal.throwIfAborted();
    const trial = trialOf(campaign, task);
    const backend = services.backends[trial.backend];
    const { cubicId } = controlsOf(campaign);
    const [link] = (await linksOf(db, verifyConditions(campaign).slice(task.part, task.part + 1))) as [Link];
    const progress = earlier ?? { results: [], disturbances: 0 };
    const runs = runsOfPhase(task.phase, link, loadOf(campaign.config), trial.seed);

    const skip = (skipped: TaskResult['skipped']): Promise<void> => completeTask(db, task, 0, { skipped });
    const tick = (): Promise<number> => tickVerifyClock(db, campaign.name, Date.now());
    const neededMs = runs.slice(progress.results.length).reduce((sum, run) => sum + (run.seconds + 1) * 1000, 0);
    if (progress.disturbances >= maxDisturbances) return skip('disturbed');
    if (backend.realTime && (await tick()) + neededMs > campaign.config.verify.minutes * 60_000) return skip('time');

    const rival = task.phase === 'versus-self' ? task.subject : cubicId;
    const subjects = runs.some((run) => run.rivalStartMs !== undefined) ? [task.subject, rival] : [task.subject];
    const controllers = await Promise.all(subjects.map((id) => builds.binary(campaign, id)));
    // A tick that the store refuses is made up for by the next.
    const clock = setInterval(() => void tick().catch(() => undefined), tickMs);
    report(progress);
    try {
      await crowd.finishRuns(backend, controllers, runs, progress.results, { notify, signal });
    } catch (error) {
      if (!(error instanceof Disturbed)) throw error;
      progress.disturbances++;
      count('disturbed_runs', 1);
      throw ApplicationFailure.create({
        message: `${error.message}, so the run is thrown away.`,
        type: error.name,
        nextRetryDelay: 1000,
      });
    } finally {
      clearInterval(clock);
    }
    await record(db, campaign, task, link.condition, progress.results);
  }

  return {
    verifyTask: (task) =>
      withHeartbeat<void, Progress>(async (beat) => {
        if (await isDone(db, task)) return;
        const campaign = await getCampaign(db, task.campaign);
        await requireSameToolchain(services, campaign);
        const backend = services.backends[campaign.config.verify.backend];
        await backend.prepare(notify);
        const work = (): Promise<void> => take(campaign, task, beat);
        await (backend.realTime ? crowd.admit(work) : cores(work));
      }),
  };
}
