import { setTimeout as sleep } from 'node:timers/promises';
import { WorkflowFailedError } from '@temporalio/client';
import { stages } from '../campaign/work.ts';
import { type Campaign, getCampaign, updateCampaign, verifySpentMs } from '../store/campaigns.ts';
import { homeFolder } from '../store/home.ts';
import type { Store } from '../store/open.ts';
import { campaignStatus } from '../store/status.ts';
import { CampaignClient } from '../workers/client.ts';
import { installRuntime } from '../workers/runtime.ts';
import { createServices } from '../workers/services.ts';
import { openTemporal } from '../workers/temporal/connect.ts';
import { startWorkers, type Workers } from '../workers/worker.ts';
import { interruption } from './interruption.ts';
import { type LiveLine, liveLine } from './live-line.ts';
import { printJson, printNotice } from './output.ts';
import { preflight } from './preflight.ts';
import { printResult } from './print-result.ts';
import { progressWriter } from './progress.ts';
import { runLog } from './run-log.ts';

export interface ConductFlags {
  json?: boolean;
  /** False leaves the work to `ccforge worker` processes. */
  worker: boolean;
  jobs?: number;
}

const pollMs = 1000;

/** Takes a stored campaign to its end, showing its progress, and then prints its result. */
export async function conduct(store: Store, name: string, flags: ConductFlags): Promise<void> {
  const campaign = await getCampaign(store.db, name);
  const interruptedWith = campaign.state === 'finished' ? undefined : await runToEnd(store, campaign, flags);
  if (interruptedWith !== undefined) {
    printNotice('Stopped, with nothing lost. The same command resumes the campaign.');
    process.exitCode = interruptedWith;
    if (flags.json) printJson(await campaignStatus(store.db, name));
    return;
  }
  await printResult(store.db, name, flags.json);
}

async function runToEnd(store: Store, campaign: Campaign, flags: ConductFlags): Promise<number | undefined> {
  if (flags.worker) await preflight(campaign);
  const line = liveLine();
  const log = runLog(line.notice);
  const temporal = await openTemporal({ home: homeFolder(), notify: line.notice });
  const interrupted = interruption();
  const watching = new AbortController();
  let workers: Workers | undefined;
  let closed: Promise<undefined> | undefined;
  try {
    if (temporal.uiUrl) line.notice(`Temporal UI: ${temporal.uiUrl}`);
    const client = new CampaignClient({ client: temporal.client, store });
    const services = createServices({ store, log, jobs: flags.jobs, notify: line.notice });
    await client.resume(campaign.name);
    if (flags.worker) {
      installRuntime(log);
      workers = await startWorkers(temporal, store, services, stages);
    }
    void showProgress(store, campaign, line, watching.signal);
    const failing = workers ? [workers.running.then(() => undefined)] : [];
    const { signal } = watching;
    closed = temporal.client.withAbortSignal(signal, () => untilClosed(client, store, campaign.name, signal));
    return await Promise.race([closed, interrupted, ...failing]);
  } finally {
    watching.abort();
    line.close();
    await workers?.stop();
    // A call that is still being retried would throw once its connection is closed.
    await Promise.allSettled([closed]);
    await temporal.close();
  }
}

async function untilClosed(
  client: CampaignClient,
  { db }: Store,
  name: string,
  signal: AbortSignal,
): Promise<undefined> {
  while (!signal.aborted) {
    try {
      await client.result(name);
      return;
    } catch (error) {
      if (!(error instanceof WorkflowFailedError)) {
        // The server or the store is away for now.
        if (!signal.aborted) await sleep(pollMs);
        continue;
      }
      // A workflow that was terminated has had no chance to say so.
      if (['running', 'paused'].includes((await getCampaign(db, name)).state)) {
        await updateCampaign(db, name, { state: 'failed', reason: error.cause?.message ?? error.message });
      }
      return;
    }
  }
}

async function showProgress({ db }: Store, campaign: Campaign, line: LiveLine, signal: AbortSignal): Promise<void> {
  const describe = progressWriter(campaign);
  for (; !signal.aborted; await sleep(pollMs, undefined, { ref: false })) {
    try {
      const status = await campaignStatus(db, campaign.name);
      const text = describe(status, await verifySpentMs(db, campaign.name));
      if (!signal.aborted && status.state !== 'finished')
        line.show(text, `${status.state} ${status.round} ${status.stage}`);
    } catch (error) {
      if (!signal.aborted) line.show(`Waiting for the store: ${String(error)}`, 'store');
    }
  }
}
