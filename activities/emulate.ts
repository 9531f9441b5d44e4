import type { Task } from '../campaign/work.ts';
import { auditCandidate } from '../search/tasks/audit.ts';
import { measureConditions } from '../search/tasks/measure.ts';
import { getCampaign } from '../store/campaigns.ts';
import { isDone } from '../store/tasks.ts';
import { withHeartbeat } from './heartbeat.ts';
import { measuringOf } from './measuring.ts';
import { count } from './metrics.ts';
import { requireSameToolchain } from './same-toolchain.ts';
import type { Services } from './services.ts';

export interface EmulateActivities {
  /** Measures or audits one controller on its task's conditions in virtual time, and stores them together. */
  measureTask(task: Task): Promise<void>;
}

export function emulateActivities(services: Services): EmulateActivities {
  const { db, notify, cores } = services;
  const measuring = measuringOf(services);
  return {
    measureTask: (task) =>
      withHeartbeat(async ({ signal, report }) => {
        if (await isDone(db, task)) return;
        const campaign = await getCampaign(db, task.campaign);
        await requireSameToolchain(services, campaign);
        if (task.phase === 'audit') return cores(() => auditCandidate(db, campaign, task, { notify, signal }));
        let progress = { measured: 0, of: 0 };
        const onProgress = (measured: number, of: number): void => report((progress = { measured, of }));
        await measureConditions(measuring, campaign, task, { signal, onProgress });
        count('measurements', progress.measured);
      }),
  };
}
