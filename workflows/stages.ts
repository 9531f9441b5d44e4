import { type ActivityOptions, proxyActivities } from '@temporalio/workflow';
import type { AdmitActivities } from '../activities/admit.ts';
import type { BuildActivities } from '../activities/build.ts';
import type { EmulateActivities } from '../activities/emulate.ts';
import type { GenerateActivities } from '../activities/generate.ts';
import type { SelectActivities } from '../activities/select.ts';
import type { VerifyActivities } from '../activities/verify.ts';
import { activityType, type CampaignRef } from '../campaign/work.ts';

interface Activities {
  generate: GenerateActivities;
  build: BuildActivities & AdmitActivities;
  emulate: EmulateActivities;
  verify: VerifyActivities;
  select: SelectActivities;
}

// A bad candidate is a result and never throws, so whatever does throw is a machine or a provider that may recover.
// Heartbeats find a lost worker; the long timeout is only there because Temporal wants one.
const options: ActivityOptions = {
  startToCloseTimeout: '7 days',
  heartbeatTimeout: '10 seconds',
  retry: { initialInterval: '1 second', maximumInterval: '1 minute' },
  cancellationType: 'TRY_CANCEL',
};

/** `summary` is what the Temporal UI shows beside the call. */
export function activitiesOn<Name extends keyof Activities>(taskQueue: string, summary: string): Activities[Name] {
  const activities = proxyActivities({ ...options, taskQueue, summary });
  return new Proxy({}, { get: (_, activity: string) => activities[activityType(activity)] }) as Activities[Name];
}

/** A stage's activities on the campaign's task queue for it. */
export function stage<Name extends keyof Activities>(ref: CampaignRef, name: Name, summary: string): Activities[Name] {
  return activitiesOn<Name>(ref.queues[name], summary);
}
