import { ApplicationFailure } from '@temporalio/activity';
import { parseCampaign, readCampaign } from '../campaign/read-campaign.ts';
import type { CampaignInput } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';
import { review } from '../search/admission/admit.ts';
import { readInputs } from '../search/admission/read-inputs.ts';
import { storeIdOf } from '../store/migrations/migrate.ts';
import { withHeartbeat } from './heartbeat.ts';
import type { Services } from './services.ts';

export interface AdmitActivities {
  /** Stores a campaign, given as a file's path or as its content. A mistake in it is not retried. */
  admit(campaign: string | CampaignInput): Promise<{ name: string; storeId: string }>;
}

export function admitActivities({ db, notify }: Services): AdmitActivities {
  return {
    admit: (campaign) =>
      withHeartbeat(async () => {
        try {
          const config = typeof campaign === 'string' ? readCampaign(campaign) : parseCampaign(campaign, '.');
          await (await review(db, readInputs(config, notify), notify)).store();
          return { name: config.name, storeId: await storeIdOf(db) };
        } catch (error) {
          throw error instanceof UserError ? ApplicationFailure.nonRetryable(error.message, error.name) : error;
        }
      }),
  };
}
