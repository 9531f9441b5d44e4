import { type Condition, type Measurement, ran } from '../campaign/measurement.ts';
import { conditionLabel, loadOf } from '../campaign/setup.ts';
import type { Task } from '../campaign/work.ts';
import type { BuildCache } from '../candidates/build-cache.ts';
import { buildCacheOf } from './builds.ts';
import { type Campaign, controlsOf, getCampaign } from '../store/campaigns.ts';
import { disqualify } from '../store/candidates.ts';
import { addMeasurements, linkKey, measurementsOf } from '../store/measurements.ts';
import { completeTask, isDone } from '../store/tasks.ts';
import { requireSameToolchain } from './same-toolchain.ts';
import { type Beat, withHeartbeat } from './heartbeat.ts';
import { count } from './metrics.ts';
import type { Services } from './services.ts';
import { auditTask } from './audit.ts';
import { linksOf } from '../evaluation/links.ts';
import { measure } from '../evaluation/measurement.ts';
import { conditionsOfTask } from '../search/scope.ts';
import { trialOf } from '../search/trial.ts';

export interface EmulateActivities {
  /** Measures one controller on its task's conditions in virtual time, and stores them together. */
  measureTask(task: Task): Promise<void>;
}

export function disqualification(condition: Condition, measured: Measurement): string | undefined {
  return ran(measured) ? undefined : `${measured.status} on ${conditionLabel(condition)}: ${measured.reason}`;
}

async function measureConditions(
  services: Services,
  builds: BuildCache,
  campaign: Campaign,
  task: Task,
  { signal, report }: Beat<unknown>,
): Promise<void> {
  const { db, notify, cores } = services;
  const trial = trialOf(campaign, task);
  const conditions = await conditionsOfTask(db, campaign, task);
  const known = await measurementsOf(db, task.subject, trial.key, conditions);
  const hungBefore = conditions.findIndex((condition) => known.get(linkKey(condition))?.status === 'hung');
  const missing = conditions
    .slice(0, hungBefore < 0 ? undefined : hungBefore)
    .filter((condition) => !known.has(linkKey(condition)));

  const links = await linksOf(db, missing);
  const { cubicId } = controlsOf(campaign);
  const load = loadOf(campaign.config);
  const batch = {
    backend: services.backends[trial.backend],
    controller: await builds.binary(campaign, task.subject),
    cubic: load.besideCubic && (await builds.binary(campaign, cubicId)),
    links,
    load,
    seed: trial.seed,
  };
  const fresh = new Map<string, Measurement>();
  await cores(async () => {
    const order = missing.values();
    for await (const measurement of measure(batch, { notify, signal })) {
      fresh.set(linkKey(order.next().value as Condition), measurement);
      report({ measured: fresh.size, of: missing.length });
    }
  });

  const results = conditions.flatMap((condition) => {
    const measurement = known.get(linkKey(condition)) ?? fresh.get(linkKey(condition));
    return measurement ? [disqualification(condition, measurement)] : [];
  });
  const failure = results.find((reason) => reason !== undefined);
  await db.transaction().execute(async (change) => {
    await completeTask(change, task, results.length);
    await addMeasurements(change, task.subject, trial.key, fresh);
    if (failure) await disqualify(change, campaign.name, task.subject, failure);
  });
  count('measurements', fresh.size);
}

export function emulateActivities(services: Services): EmulateActivities {
  const builds = buildCacheOf(services);
  return {
    measureTask: (task) =>
      withHeartbeat(async (beat) => {
        if (await isDone(services.db, task)) return;
        const campaign = await getCampaign(services.db, task.campaign);
        await requireSameToolchain(services, campaign);
        if (task.phase === 'audit') await auditTask(services, campaign, task, beat.signal);
        else await measureConditions(services, builds, campaign, task, beat);
      }),
  };
}
