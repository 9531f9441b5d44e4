import { setTimeout as sleep } from 'node:timers/promises';
import {
  CancelledFailure,
  type Client,
  ServiceError,
  WorkflowFailedError,
  type WorkflowHandle,
} from '@temporalio/client';
import type { CampaignState, CampaignStatus } from '../campaign/progress.ts';
import type { CampaignConfig } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';
import { campaignRef, workflowIdOf } from '../campaign/work.ts';
import { review } from '../search/admission/admit.ts';
import { readInputs } from '../search/admission/read-inputs.ts';
import { getCampaign, reviveCampaign, updateCampaign, withLockedCampaign } from '../store/campaigns.ts';
import { deleteCampaign } from '../store/delete-campaign.ts';
import type { Store } from '../store/open.ts';
import { campaignStatus } from '../store/status.ts';
import { forgetWorkflowRuns } from '../store/workflow-runs.ts';
import type { ccforgeCampaign } from '../workflows/campaign.ts';
import { checkHistory, mismatchNotices, unlessAbsent } from './history-check.ts';

export interface CampaignClientOptions {
  client: Client;
  store: Store;
  /** One task queue for all stages, such as your own worker's. Defaults to those of `ccforge worker`. */
  taskQueue?: string;
  /** Gets the warnings about traces and histories. Defaults to standard error. */
  warn?: (message: string) => void;
}

const workerAnswersMs = 8000;
/** Between the end of one workflow and the start of the one that replaces it. */
const replacementMs = 3000;
const pollMs = 200;

const isUnderWay = (state: CampaignState): boolean => state === 'running' || state === 'paused';

/** Starts and steers campaigns. Temporal holds their control, and the store their data. */
export class CampaignClient {
  constructor(private readonly options: CampaignClientOptions) {}

  /** Starts the campaign, or resumes the one of that name. */
  async start(config: CampaignConfig): Promise<void> {
    const { store, warn = console.error } = this.options;
    const admission = await review(store.db, readInputs(config, warn), warn);
    await this.resume(config.name, { afresh: await admission.store() });
  }

  /**
   * Goes on from where a campaign stopped, for whatever reason, and gives stopped proposers another try. The store is
   * the truth: a workflow whose history does not fit it is replaced, and with `afresh` any is.
   */
  async resume(name: string, { afresh = false } = {}): Promise<void> {
    const { client, store, taskQueue, warn = console.error } = this.options;
    const { state, controls } = await getCampaign(store.db, name);
    if (state === 'finished') return;
    const { openRunId, ending, mismatch } = await checkHistory(client, store, name);
    // A new campaign can meet the history of a deleted one, and a reopened one can have outlived its own.
    if (mismatch && controls && !afresh) {
      warn(`Temporal's history of ${name} ${mismatchNotices[mismatch]}. The campaign starts afresh from the store.`);
    }
    if (openRunId && (mismatch || ending || afresh)) await this.terminate(name, 'It starts afresh.', openRunId);
    // Another server's clock may be behind that of the one on which these ran.
    if (mismatch === 'behind') await forgetWorkflowRuns(store.db, name);
    await reviveCampaign(store.db, name);
    const ref = campaignRef(store.id, name, taskQueue);
    await client.workflow.signalWithStart<typeof ccforgeCampaign>('ccforgeCampaign', {
      workflowId: workflowIdOf(store.id, name),
      taskQueue: ref.queues.workflows,
      args: [ref],
      signal: 'resume',
      signalArgs: [],
      staticSummary: `ccforge campaign \`${name}\``,
    });
  }

  /** No new work starts. Requests in flight finish, and their replies are kept. */
  pause(name: string): Promise<void> {
    return this.steer(name, 'paused', () => this.handle(name).signal('pause'));
  }

  /** Ends the campaign. Its results stay in the store. */
  cancel(name: string): Promise<void> {
    return this.steer(name, 'cancelled', () => this.handle(name).cancel());
  }

  /** Removes the campaign from the store, and ends its workflow. */
  async delete(name: string): Promise<void> {
    await getCampaign(this.options.store.db, name);
    await this.terminate(name, 'The campaign was deleted.');
    await deleteCampaign(this.options.store.db, name);
  }

  status(name: string): Promise<CampaignStatus> {
    return campaignStatus(this.options.store.db, name);
  }

  /** Whether a worker runs the campaign's workflow. It takes some seconds to find that none does. */
  async hasWorker(name: string): Promise<boolean> {
    if (!(await this.isOpen(name))) return false;
    try {
      await this.options.client.withDeadline(Date.now() + workerAnswersMs, () => this.handle(name).query('status'));
      return true;
    } catch (error) {
      // The server has several ways to say that nobody answered.
      if (error instanceof ServiceError) return false;
      throw error;
    }
  }

  /** Waits until the campaign has finished. Rejects if it is cancelled or fails. */
  async result(name: string): Promise<CampaignStatus> {
    const { db } = this.options.store;
    while ((await getCampaign(db, name)).state !== 'finished') {
      try {
        await this.handle(name).result();
        if (!(await this.isReplaced(name))) break;
      } catch (error) {
        if (!(error instanceof WorkflowFailedError)) throw error;
        if (await this.isReplaced(name)) continue;
        await this.recordEnd(name, error);
        throw error;
      }
    }
    return this.status(name);
  }

  async isOpen(name: string): Promise<boolean> {
    return (await unlessAbsent(this.handle(name).describe()))?.status.name === 'RUNNING';
  }

  private handle(name: string, runId?: string): WorkflowHandle {
    return this.options.client.workflow.getHandle(workflowIdOf(this.options.store.id, name), runId);
  }

  private async terminate(name: string, reason: string, runId?: string): Promise<void> {
    await unlessAbsent(this.handle(name, runId).terminate(reason));
  }

  private async isReplaced(name: string): Promise<boolean> {
    for (const deadline = Date.now() + replacementMs; Date.now() < deadline; await sleep(pollMs)) {
      if (await this.isOpen(name)) return true;
      if (!isUnderWay((await getCampaign(this.options.store.db, name)).state)) break;
    }
    return false;
  }

  /** A workflow that was terminated has had no chance to say so. */
  private recordEnd(name: string, { cause, message }: WorkflowFailedError): Promise<void> {
    return withLockedCampaign(this.options.store.db, name, async (change, { state }) => {
      if (!isUnderWay(state)) return;
      const failed = { state: 'failed', reason: cause?.message ?? message } as const;
      await updateCampaign(change, name, cause instanceof CancelledFailure ? { state: 'cancelled' } : failed);
    });
  }

  private async steer(name: string, state: CampaignState, tell: () => Promise<unknown>): Promise<void> {
    // The workflow records this too, but only once a worker runs it. It is told second, and so has the last word.
    await withLockedCampaign(this.options.store.db, name, async (change, { state: current }) => {
      if (current !== state && !isUnderWay(current)) {
        throw new UserError(`The campaign ${name} is ${current}, so it cannot be ${state}.`);
      }
      await updateCampaign(change, name, { state });
    });
    await unlessAbsent(tell());
  }
}
