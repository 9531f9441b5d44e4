import { type Client, WorkflowNotFoundError } from '@temporalio/client';
import type { CampaignState, CampaignStatus } from '../campaign/progress.ts';
import type { CampaignConfig } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';
import { type CampaignRef, stages } from '../campaign/work.ts';
import { getCampaign, reviveCampaign, updateCampaign } from '../store/campaigns.ts';
import type { Store } from '../store/open.ts';
import { campaignStatus } from '../store/status.ts';
import type { ccforgeCampaign } from '../workflows/campaign.ts';
import { admit } from '../search/admission/admit.ts';
import { queuesOf, workflowIdOf } from './queues.ts';
import { readInputs } from '../search/admission/read-inputs.ts';

export interface CampaignClientOptions {
  client: Client;
  store: Store;
  /** One task queue for all stages, such as your own worker's. Defaults to those of `ccforge worker`. */
  taskQueue?: string;
  /** Gets the warnings about traces. Defaults to standard error. */
  warn?: (message: string) => void;
}

/** Starts and steers campaigns. Temporal holds their control, and the store their data. */
export class CampaignClient {
  constructor(private readonly options: CampaignClientOptions) {}

  /** Starts the campaign, or resumes the one of that name. */
  async start(config: CampaignConfig): Promise<void> {
    const { store, warn = console.error } = this.options;
    await admit(store.db, readInputs(config, warn), warn);
    await this.resume(config.name);
  }

  /** Goes on from where a campaign stopped, for whatever reason, and gives stopped proposers another try. */
  async resume(name: string): Promise<void> {
    const { client, store, taskQueue } = this.options;
    const { state } = await getCampaign(store.db, name);
    if (state === 'finished') return;
    // With no worker about, a cancellation may still be waiting to reach the last workflow.
    if (state === 'cancelled')
      await ignoringAbsence(this.handle(name).terminate('The cancelled campaign was started again.'));
    await reviveCampaign(store.db, name);
    const queues = queuesOf(store);
    if (taskQueue !== undefined) for (const stage of stages) queues[stage] = taskQueue;
    const ref: CampaignRef = { campaign: name, queues };
    await client.workflow.signalWithStart<typeof ccforgeCampaign>('ccforgeCampaign', {
      workflowId: workflowIdOf(store, name),
      taskQueue: queues.workflows,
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

  status(name: string): Promise<CampaignStatus> {
    return campaignStatus(this.options.store.db, name);
  }

  /** Waits until the campaign has finished. Rejects if it is cancelled or fails. */
  async result(name: string): Promise<CampaignStatus> {
    if ((await getCampaign(this.options.store.db, name)).state !== 'finished') await this.handle(name).result();
    return this.status(name);
  }

  private handle(name: string): ReturnType<Client['workflow']['getHandle']> {
    return this.options.client.workflow.getHandle(workflowIdOf(this.options.store, name));
  }

  private async steer(name: string, state: CampaignState, tell: () => Promise<unknown>): Promise<void> {
    const { db } = this.options.store;
    const current = (await getCampaign(db, name)).state;
    if (current === state) return;
    if (current !== 'running' && current !== 'paused')
      throw new UserError(`The campaign ${name} is ${current}, so it cannot be ${state}.`);
    await ignoringAbsence(tell());
    // The workflow records this too, but only once a worker runs it.
    if ((await getCampaign(db, name)).state !== 'finished') await updateCampaign(db, name, { state });
  }
}

async function ignoringAbsence(call: Promise<unknown>): Promise<void> {
  try {
    await call;
  } catch (error) {
    if (!(error instanceof WorkflowNotFoundError)) throw error;
  }
}
