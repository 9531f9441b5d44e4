import { SimplePlugin } from '@temporalio/plugin';
import type { Worker } from '@temporalio/worker';
import { buildActivities } from '../activities/build.ts';
import { emulateActivities } from '../activities/emulate.ts';
import { generateActivities } from '../activities/generate.ts';
import { selectActivities } from '../activities/select.ts';
import type { Services } from '../activities/services.ts';
import { verifyActivities } from '../activities/verify.ts';
import { activityType } from '../campaign/work.ts';
import { RequestScheduler, type RequestsInFlight } from '../proposers/scheduler.ts';

const watchMs = 200;

function named(activities: object): object {
  return Object.fromEntries(Object.entries(activities).map(([name, activity]) => [activityType(name), activity]));
}

/**
 * Asks the proposers for replies. Its host needs the models' keys. Once its worker shuts down it starts no request, and
 * the shutdown waits until those in flight are answered and stored.
 */
export class GeneratePlugin extends SimplePlugin {
  private readonly scheduler: RequestScheduler;

  constructor(services: Services) {
    const scheduler = new RequestScheduler();
    super({ name: 'ccforge.generate', activities: named(generateActivities(services, scheduler)) });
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
export class BuildPlugin extends SimplePlugin {
  constructor(services: Services) {
    super({ name: 'ccforge.build', activities: named(buildActivities(services)) });
  }
}

/** Measures in virtual time, which takes nearly all of a campaign's CPU. Its host needs the build tools. */
export class EmulatePlugin extends SimplePlugin {
  constructor(services: Services) {
    super({ name: 'ccforge.emulate', activities: named(emulateActivities(services)) });
  }
}

/** Measures the finalists in real time. Its host needs the build tools and quiet cores. */
export class VerifyPlugin extends SimplePlugin {
  constructor(services: Services) {
    super({ name: 'ccforge.verify', activities: named(verifyActivities(services)) });
  }
}

/** Makes the campaign's decisions from what the store holds. */
export class SelectPlugin extends SimplePlugin {
  constructor(services: Services) {
    super({ name: 'ccforge.select', activities: named(selectActivities(services)) });
  }
}

export const pluginOf = {
  generate: GeneratePlugin,
  build: BuildPlugin,
  emulate: EmulatePlugin,
  verify: VerifyPlugin,
  select: SelectPlugin,
};

/** The plugins of all stages, for a worker that does everything. */
export function ccforgePlugins(services: Services): SimplePlugin[] {
  return Object.values(pluginOf).map((Plugin) => new Plugin(services));
}
