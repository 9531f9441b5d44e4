import type { SimplePlugin } from '@temporalio/plugin';
import type { Worker } from '@temporalio/worker';
import { admitActivities } from '../activities/admit.ts';
import { buildActivities } from '../activities/build.ts';
import { emulateActivities } from '../activities/emulate.ts';
import { generateActivities } from '../activities/generate.ts';
import { selectActivities } from '../activities/select.ts';
import type { Services } from '../activities/services.ts';
import { verifyActivities } from '../activities/verify.ts';
import { RequestScheduler, type RequestsInFlight } from '../proposers/scheduler.ts';
import { recorded, StagePlugin } from './stage-plugin.ts';

const watchMs = 200;

/**
 * Asks the proposers for replies. Its host needs the models' keys. Once its worker shuts down it starts no request, and
 * the shutdown waits until those in flight are answered and stored.
 */
export class GeneratePlugin extends StagePlugin {
  private readonly scheduler: RequestScheduler;

  constructor(services: Services) {
    const scheduler = new RequestScheduler();
    super('generate', recorded(services, generateActivities(services, scheduler)));
    this.scheduler = scheduler;
  }

  /** What has been sent and not yet answered, with or without a price. */
  requestsInFlight(): RequestsInFlight {
    return this.scheduler.inFlight();
  }

  /** Aborts the requests in flight, and starts no more. They are booked as money that may have been spent. */
  abandonRequests(): void {
    this.scheduler.abandon();
  }

  override async runWorker(worker: Worker, next: (worker: Worker) => Promise<void>): Promise<void> {
    const running = ['INITIALIZED', 'RUNNING'];
    const watch = setInterval(() => running.includes(worker.getState()) || this.scheduler.close(), watchMs);
    try {
      await super.runWorker(worker, next);
    } finally {
      clearInterval(watch);
      // Only a worker that failed, or whose shutdown was forced, has requests left, and its store is about to close.
      this.scheduler.abandon();
    }
  }
}

/** Patches and compiles. Its host needs the build tools. */
export class BuildPlugin extends StagePlugin {
  constructor(services: Services) {
    super('build', { ...recorded(services, buildActivities(services)), ...admitActivities(services) });
  }
}

/** Measures in virtual time, which takes nearly all of a campaign's CPU. Its host needs the build tools. */
export class EmulatePlugin extends StagePlugin {
  constructor(services: Services) {
    super('emulate', recorded(services, emulateActivities(services)));
  }
}

/** Measures the finalists in real time. Its host needs the build tools and quiet cores. */
export class VerifyPlugin extends StagePlugin {
  constructor(services: Services) {
    super('verify', recorded(services, verifyActivities(services)));
  }
}

/** Makes the campaign's decisions from what the store holds. */
export class SelectPlugin extends StagePlugin {
  constructor(services: Services) {
    super('select', recorded(services, selectActivities(services)));
  }
}

/** The plugins of all stages, for a worker that does everything. */
export function ccforgePlugins(services: Services): SimplePlugin[] {
  return [GeneratePlugin, BuildPlugin, EmulatePlugin, VerifyPlugin, SelectPlugin].map((Plugin) => new Plugin(services));
}
