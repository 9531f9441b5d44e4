import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WorkflowFailedError } from '@temporalio/client';
import { UserError } from '../campaign/user-error.ts';
import { stages } from '../campaign/work.ts';
import type { Admission } from '../search/admission/admit.ts';
import type { Setup } from '../campaign/setup.ts';
import { verifySpentMs } from '../store/campaigns.ts';
import { homeFolder } from '../store/home.ts';
import type { Store } from '../store/open.ts';
import { campaignStatus } from '../store/status.ts';
import { CampaignClient } from '../workers/client.ts';
import { installRuntime } from '../workers/runtime.ts';
import { createServices } from '../workers/services.ts';
import { openTemporal } from '../workers/temporal/connect.ts';
import { Workers } from '../workers/worker.ts';
import { Interruption } from './interruption.ts';
import { type LiveLine, liveLine } from './live-line.ts';
import { printJson, printNotice } from './output.ts';
import { preflight } from './preflight.ts';
import { printResult } from './print-result.ts';
import { progressWriter } from './progress.ts';
import { runLog } from './run-log.ts';

export interface RunFlags {
  json?: boolean;
  /** False leaves the work to `ccforge worker` processes. */
  worker: boolean;
  jobs?: number;
}

interface Ending {
  /** Set if a signal stopped the command. */
  exitCode: number | undefined;
  abandonedRequests: boolean;
}

const pollMs = 1000;

/** Takes a campaign to its end, showing its progress, and then prints its result. */
export async function runToEnd(store: Store, admission: Admission, flags: RunFlags): Promise<void> {
  const { name } = admission.setup.config;
  if (admission.finished) await admission.store();
  const ending = admission.finished ? undefined : await work(store, admission, flags);
  if (ending?.exitCode === undefined) return printResult(store.db, name, flags.json);
  const stopped = ending.abandonedRequests ? 'Stopped.' : 'Stopped, with nothing lost.';
  printNotice(`${stopped} The same command resumes the campaign.`);
  process.exitCode = ending.exitCode;
  if (flags.json) printJson(await campaignStatus(store.db, name));
}

async function work(store: Store, admission: Admission, flags: RunFlags): Promise<Ending> {
  const { setup, controls } = admission;
  const { name } = setup.config;
  if (flags.worker) await preflight({ ...setup, name, controls });
  const line = liveLine();
  const log = runLog(line.notice);
  const temporal = await openTemporal({ home: homeFolder(), notify: line.notice });
  const interruption = new Interruption();
  const watching = new AbortController();
  const ending: Ending = { exitCode: undefined, abandonedRequests: false };
  let workers: Workers | undefined;
  let closed: Promise<undefined> | undefined;
  try {
    if (temporal.uiUrl) line.notice(`Temporal UI: ${temporal.uiUrl}`);
    const client = new CampaignClient({ client: temporal.client, store, warn: line.notice });
    // It is stored last, so that a campaign which this host refuses is not left as if it ran.
    await client.resume(name, { afresh: await admission.store() });
    if (flags.worker) {
      installRuntime(log);
      const services = createServices({ store, log, jobs: flags.jobs, notify: line.notice });
      workers = await Workers.connect(temporal, store, services, stages);
      await workers.serve(name);
    }
    const { signal } = watching;
    // Temporal's client adds a listener for each long poll and never removes it, and Node warns at the eleventh.
    setMaxListeners(Infinity, signal);
    void showProgress(store, setup, line, signal);
    closed = temporal.client.withAbortSignal(signal, () => untilClosed(client, name, signal));
    ending.exitCode = await Promise.race([closed, interruption.first, ...(workers ? [workers.failure] : [])]);
  } finally {
    watching.abort();
    line.close();
    ending.abandonedRequests = await interruption.stop(workers, printNotice);
    // A call that is still being retried would throw once its connection is closed.
    await Promise.allSettled([closed]);
    await temporal.close();
  }
  return ending;
}

async function untilClosed(client: CampaignClient, name: string, signal: AbortSignal): Promise<undefined> {
  while (!signal.aborted) {
    try {
      await client.result(name);
      return;
    } catch (error) {
      if (error instanceof WorkflowFailedError) return;
      // The campaign has been deleted.
      if (error instanceof UserError) throw error;
      // The server or the store is away for now.
      if (!signal.aborted) await sleep(pollMs);
    }
  }
}

async function showProgress({ db }: Store, setup: Setup, line: LiveLine, signal: AbortSignal): Promise<void> {
  const describe = progressWriter(setup);
  const { name } = setup.config;
  for (; !signal.aborted; await sleep(pollMs, undefined, { ref: false })) {
    try {
      const status = await campaignStatus(db, name);
      const text = describe(status, await verifySpentMs(db, name));
      if (!signal.aborted && status.state !== 'finished')
        line.show(text, `${status.state} ${status.round} ${status.stage}`);
    } catch (error) {
      if (!signal.aborted) line.show(`Waiting for the store: ${String(error)}`, 'store');
    }
  }
}
