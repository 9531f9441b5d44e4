import { type NativeConnection, Worker, type WorkerOptions } from '@temporalio/worker';
import type { Services } from '../activities/services.ts';
import { campaignRef, type Stage } from '../campaign/work.ts';
import type { RequestsInFlight } from '../proposers/scheduler.ts';
import type { Store } from '../store/open.ts';
import { workflowBundle } from './bundle.ts';
import { BuildPlugin, EmulatePlugin, GeneratePlugin, SelectPlugin, VerifyPlugin } from './plugins.ts';
import type { Temporal } from './temporal/connect.ts';

interface Served {
  generate: GeneratePlugin;
  workers: Worker[];
  runs: Promise<void>[];
}

/** The Temporal workers of one process: one for each of its stages, for each campaign that it serves. */
export class Workers {
  /** Rejects if a worker fails, and never resolves. */
  readonly failure: Promise<never>;
  private fail: (error: unknown) => void = () => undefined;
  private readonly served = new Map<string, Served>();
  /** Campaigns share these, and so their limits and their builds under way. */
  private readonly plugins;

  private constructor(
    private readonly connection: NativeConnection,
    private readonly namespace: string,
    private readonly storeId: string,
    private readonly services: Services,
    private readonly stages: readonly Stage[],
  ) {
    this.failure = new Promise((_, reject) => (this.fail = reject));
    this.failure.catch(() => undefined);
    this.plugins = {
      build: new BuildPlugin(services),
      emulate: new EmulatePlugin(services),
      verify: new VerifyPlugin(services),
      select: new SelectPlugin(services),
    };
  }

  static async connect(
    temporal: Temporal,
    store: Store,
    services: Services,
    stages: readonly Stage[],
  ): Promise<Workers> {
    return new Workers(await temporal.connectWorker(), temporal.namespace, store.id, services, stages);
  }

  get campaigns(): string[] {
    return [...this.served.keys()];
  }

  async serve(campaign: string): Promise<void> {
    const { connection, namespace } = this;
    const { queues } = campaignRef(this.storeId, campaign);
    const generate = new GeneratePlugin(this.services);
    const workers: Worker[] = [];
    for (const stage of this.stages) {
      const place = { connection, namespace, taskQueue: queues[stage] };
      workers.push(await Worker.create({ ...place, ...(await this.optionsOf(stage, generate)) }));
    }
    this.served.set(campaign, { generate, workers, runs: workers.map((worker) => worker.run().catch(this.fail)) });
  }

  /** Resolves once the campaign's requests in flight here have been answered or abandoned. */
  async retire(campaign: string): Promise<void> {
    const served = this.served.get(campaign);
    for (const worker of served?.workers ?? []) if (worker.getState() === 'RUNNING') worker.shutdown();
    await Promise.all(served?.runs ?? []);
    if (this.served.get(campaign) === served) this.served.delete(campaign);
  }

  async stop(): Promise<void> {
    await Promise.all(this.campaigns.map((campaign) => this.retire(campaign)));
    await this.connection.close();
  }

  requestsInFlight(): RequestsInFlight {
    return [...this.served.values()]
      .map(({ generate }) => generate.requestsInFlight())
      .reduce((sum, each) => ({ count: sum.count + each.count, mostUsd: sum.mostUsd + each.mostUsd }), {
        count: 0,
        mostUsd: 0,
      });
  }

  abandonRequests(): void {
    for (const { generate } of this.served.values()) generate.abandonRequests();
  }

  private async optionsOf(stage: Stage, generate: GeneratePlugin): Promise<Partial<WorkerOptions>> {
    if (stage === 'workflows') {
      // After a crash, a workflow waits this long for the worker that had it cached.
      const stickyQueueScheduleToStartTimeout = '2 seconds';
      return { workflowBundle: await workflowBundle(), maxCachedWorkflows: 64, stickyQueueScheduleToStartTimeout };
    }
    const jobs = this.services.cores.concurrency;
    // Emulation takes more than it can run, so that the next task is at hand when a core comes free.
    const slots = { generate: 64, build: 2, emulate: 2 * jobs, verify: 8 * jobs, select: 8 }[stage];
    return {
      plugins: [{ ...this.plugins, generate }[stage]],
      maxConcurrentActivityTaskExecutions: slots,
      maxConcurrentActivityTaskPolls: 2,
    };
  }
}
