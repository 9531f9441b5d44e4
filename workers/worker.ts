import { Worker, type WorkerOptions } from '@temporalio/worker';
import type { Services } from '../activities/services.ts';
import type { Stage } from '../campaign/work.ts';
import type { Store } from '../store/open.ts';
import { workflowBundle } from './bundle.ts';
import { pluginOf } from './plugins.ts';
import { queuesOf } from './queues.ts';
import type { Temporal } from './temporal/connect.ts';

export interface Workers {
  /** Rejects if a worker fails; otherwise it settles after `stop`. */
  running: Promise<unknown>;
  stop(): Promise<void>;
}

async function optionsOf(stage: Stage, services: Services): Promise<Partial<WorkerOptions>> {
  if (stage === 'workflows') {
    // After a crash, a workflow waits this long for the worker that had it cached.
    const stickyQueueScheduleToStartTimeout = '2 seconds';
    return { workflowBundle: await workflowBundle(), maxCachedWorkflows: 64, stickyQueueScheduleToStartTimeout };
  }
  const jobs = services.cores.concurrency;
  // Emulation takes more than it can run, so that the next task is at hand when a core comes free.
  const slots = { generate: 64, build: 2, emulate: 2 * jobs, verify: 8 * jobs, select: 8 }[stage];
  return {
    plugins: [new pluginOf[stage](services)],
    maxConcurrentActivityTaskExecutions: slots,
    maxConcurrentActivityTaskPolls: 2,
    // A cancellation arrives with a heartbeat's answer.
    maxHeartbeatThrottleInterval: '2 seconds',
  };
}

/** One Temporal worker for each of these stages, each on its own task queue. */
export async function startWorkers(
  temporal: Temporal,
  store: Store,
  services: Services,
  stages: readonly Stage[],
): Promise<Workers> {
  const connection = await temporal.connectWorker();
  const workers: Worker[] = [];
  for (const stage of stages) {
    const place = { connection, namespace: temporal.namespace, taskQueue: queuesOf(store)[stage] };
    workers.push(await Worker.create({ ...place, ...(await optionsOf(stage, services)) }));
  }
  const runs = workers.map((worker) => worker.run());
  return {
    running: Promise.all(runs),
    async stop() {
      for (const worker of workers) if (worker.getState() === 'RUNNING') worker.shutdown();
      await Promise.allSettled(runs);
      await connection.close();
    },
  };
}
