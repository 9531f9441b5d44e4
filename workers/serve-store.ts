import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { isUnderWay } from '../campaign/progress.ts';
import { campaignStates } from '../store/campaigns.ts';
import type { Store } from '../store/open.ts';
import { CampaignClient } from './client.ts';
import { checkHistory } from './history-check.ts';
import type { Temporal } from './temporal/connect.ts';
import type { Workers } from './worker.ts';

const pollMs = 1000;

/** Has the workers serve each of the store's campaigns for as long as it is under way, until `signal`. */
export async function serveStore(
  { client }: Temporal,
  store: Store,
  workers: Workers,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  const campaigns = new CampaignClient({ client, store, warn: (message) => log.warn(message) });

  async function follow(): Promise<void> {
    const underWay = (await campaignStates(store.db)).filter(({ state }) => isUnderWay(state));
    for (const { name, state } of underWay.filter((each) => !workers.campaigns.includes(each.name))) {
      // After an upgrade or a restored backup, nobody may be about to type `run`.
      if (state === 'running' && (await checkHistory(client, store, name)).mismatch) await campaigns.resume(name);
      await workers.serve(name);
    }
    for (const name of workers.campaigns.filter((served) => !underWay.some((each) => each.name === served))) {
      // The workflow of a campaign that was cancelled has yet to end.
      if (!(await campaigns.isOpen(name))) void workers.retire(name);
    }
  }

  for (; !signal.aborted; await sleep(pollMs, undefined, { signal }).catch(() => undefined)) {
    await client.withAbortSignal(signal, follow).catch((error: unknown) => {
      if (!signal.aborted) log.warn(`Will look for campaigns again: ${String(error)}`);
    });
  }
}
