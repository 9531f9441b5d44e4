import { ApplicationFailure } from '@temporalio/activity';
import type { Task } from '../campaign/work.ts';
import { Disturbed } from '../evaluation/run.ts';
import { attemptVerification, type VerifyProgress } from '../search/tasks/verify.ts';
import { getCampaign } from '../store/campaigns.ts';
import { isDone } from '../store/tasks.ts';
import { withHeartbeat } from './heartbeat.ts';
import { measuringOf } from './measuring.ts';
import { count } from './metrics.ts';
import { requireSameToolchain } from './same-toolchain.ts';
import type { Services } from './services.ts';

export interface VerifyActivities {
  /** Takes one measurement of the verification. A disturbed run fails the attempt, and Temporal retries it. */
  verifyTask(task: Task): Promise<void>;
}

function retrySoon(error: unknown): never {
  if (!(error instanceof Disturbed)) throw error;
  count('disturbed_runs', 1);
  const message = `${error.message}, so the run is thrown away.`;
  throw ApplicationFailure.create({ message, type: error.name, nextRetryDelay: 1000 });
}

export function verifyActivities(services: Services): VerifyActivities {
  const { db, notify } = services;
  const measuring = measuringOf(services);
  return {
    verifyTask: (task) =>
      withHeartbeat<void, VerifyProgress>(async ({ signal, earlier, report }) => {
        if (await isDone(db, task)) return;
        const campaign = await getCampaign(db, task.campaign);
        await requireSameToolchain(services, campaign);
        const backend = measuring.backendOf(campaign.config.verify.backend);
        await backend.prepare(notify);
        const progress = earlier ?? { results: [], disturbances: 0 };
        report(progress);
        await measuring.evaluator
          .admit(backend, () => attemptVerification(measuring, campaign, task, progress, signal))
          .catch(retrySoon);
      }),
  };
}
