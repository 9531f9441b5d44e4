import type { CampaignStatus } from '../campaign/progress.ts';
import { campaignNames } from '../store/campaigns.ts';
import { storeExists } from '../store/open.ts';
import { campaignStatus } from '../store/status.ts';
import { printNotice } from './output.ts';
import { withExistingStore } from './with-store.ts';

/** The named campaign's status, or that of each. It says so if there is none. */
export async function statusesOf(name?: string): Promise<CampaignStatus[]> {
  const statuses: CampaignStatus[] = [];
  if (name !== undefined || storeExists()) {
    await withExistingStore('read', async ({ db }) => {
      for (const each of name === undefined ? await campaignNames(db) : [name])
        statuses.push(await campaignStatus(db, each));
    });
  }
  if (statuses.length === 0) printNotice('There are no campaigns yet. `ccforge run` starts one.');
  return statuses;
}
