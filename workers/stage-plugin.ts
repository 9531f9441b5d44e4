import { Context } from '@temporalio/activity';
import { SimplePlugin } from '@temporalio/plugin';
import type { WorkerOptions } from '@temporalio/worker';
import type { Services } from '../activities/services.ts';
import { activityType, type Stage } from '../campaign/work.ts';
import { recordCompletion } from '../store/workflow-runs.ts';

/** The first argument of a campaign's activity is the campaign's name, or holds it. */
type Activity = (first: string | { campaign: string }, ...rest: unknown[]) => Promise<unknown>;

/** Has each activity note its end in the store, by which a history is later told from the store's own. */
export function recorded({ db }: Services, activities: object): object {
  const record =
    (activity: Activity): Activity =>
    async (first, ...rest) => {
      const result = await activity(first, ...rest);
      const { workflowExecution, scheduledTimestampMs: scheduledMs } = Context.current().info;
      const campaign = typeof first === 'string' ? first : first.campaign;
      await recordCompletion(db, { campaign, runId: workflowExecution?.runId ?? '', scheduledMs });
      return result;
    };
  return Object.fromEntries(Object.entries(activities).map(([name, activity]) => [name, record(activity)]));
}

export class StagePlugin extends SimplePlugin {
  constructor(stage: Stage, activities: object) {
    const named = Object.entries(activities).map(([name, activity]) => [activityType(name), activity]);
    super({ name: `ccforge.${stage}`, activities: Object.fromEntries(named) });
  }

  override configureWorker(options: WorkerOptions): WorkerOptions {
    // A pause or a cancellation reaches an activity with a heartbeat's answer.
    const { maxHeartbeatThrottleInterval = '2 seconds' } = options;
    return { ...super.configureWorker(options), maxHeartbeatThrottleInterval };
  }
}
