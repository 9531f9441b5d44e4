import { type Client, type WorkflowExecutionDescription, WorkflowNotFoundError } from '@temporalio/client';
import { tsToMs } from '@temporalio/common/lib/time';
import { revisionMemo, workflowIdOf, workflowRevision } from '../campaign/work.ts';
import type { Store } from '../store/open.ts';
import { workflowRunsOf } from '../store/workflow-runs.ts';

/** Why a campaign's history cannot be gone on from. */
export type Mismatch = 'revision' | 'ahead' | 'behind';

export interface HistoryCheck {
  /** The run of the campaign's workflow that is open, if one is. */
  openRunId?: string;
  /** That run is about to end, so a signal to resume would be lost on it. */
  ending?: boolean;
  mismatch?: Mismatch;
}

type Events = NonNullable<Awaited<ReturnType<ReturnType<Client['workflow']['getHandle']>['fetchHistory']>>['events']>;

interface Run {
  description: WorkflowExecutionDescription;
  events: Events;
}

export const mismatchNotices: Record<Mismatch, string> = {
  revision: "was written by another revision of ccforge's workflows",
  ahead: 'is ahead of the store, as it is after a backup has been restored',
  behind: 'is behind the store, or lost',
};

export async function unlessAbsent<Result>(call: Promise<Result>): Promise<Result | undefined> {
  try {
    return await call;
  } catch (error) {
    if (!(error instanceof WorkflowNotFoundError)) throw error;
  }
}

/** A run, then those of its open children and of the child that ended last, and so on down. */
async function runsUnder(client: Client, workflowId: string, runId?: string): Promise<Run[]> {
  const description = await unlessAbsent(client.workflow.getHandle(workflowId, runId).describe());
  if (!description) return [];
  const events = (await client.workflow.getHandle(workflowId, description.runId).fetchHistory()).events ?? [];
  const ended = events.findLast((event) => event.childWorkflowExecutionCompletedEventAttributes);
  const last = ended?.childWorkflowExecutionCompletedEventAttributes?.workflowExecution;
  const open = description.status.name === 'RUNNING' ? (description.raw.pendingChildren ?? []) : [];
  const below = await Promise.all([
    ...open.map((child) => runsUnder(client, child.workflowId ?? '')),
    last?.workflowId ? runsUnder(client, last.workflowId, last.runId ?? undefined) : [],
  ]);
  return [{ description, events }, ...below.flat()];
}

/**
 * Compares Temporal's history of a campaign with what the store has noted of its activities. Workers may be adding to
 * both, so the one that must not be ahead is read first.
 */
export async function checkHistory(client: Client, { db, id }: Store, campaign: string): Promise<HistoryCheck> {
  const notedBefore = await workflowRunsOf(db, campaign);
  const runs = await runsUnder(client, workflowIdOf(id, campaign));
  const notedAfter = new Map((await workflowRunsOf(db, campaign)).map(({ runId, completed }) => [runId, completed]));
  const [root] = runs;
  if (!root) return { mismatch: notedBefore.length > 0 ? 'behind' : undefined };

  const { runId, status, memo } = root.description;
  const openRunId = status.name === 'RUNNING' ? runId : undefined;
  const ending = root.events.some((event) => event.workflowExecutionCancelRequestedEventAttributes);
  // The description is the older of the two, so a workflow with a task done by then has its revision in it.
  const taken = root.events.slice(0, root.description.historyLength);
  if (taken.some((event) => event.workflowTaskCompletedEventAttributes) && memo?.[revisionMemo] !== workflowRevision) {
    return { openRunId, ending, mismatch: openRunId ? 'revision' : undefined };
  }
  const ahead = runs.some(({ description, events }) => {
    const completed = events.filter((event) => event.activityTaskCompletedEventAttributes).length;
    return completed > (notedAfter.get(description.runId) ?? 0);
  });
  const lastEventMs = Math.max(...runs.map(({ events }) => tsToMs(events.at(-1)?.eventTime)));
  const behind = notedBefore.some(({ scheduledMs }) => scheduledMs > lastEventMs + 1);
  return { openRunId, ending, mismatch: behind ? 'behind' : ahead ? 'ahead' : undefined };
}
