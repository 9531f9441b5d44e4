import { type ChildWorkflowHandle, startChild, workflowInfo } from '@temporalio/workflow';
import type { CampaignInput } from '../campaign/schema.ts';
import { campaignRef, workflowIdOf } from '../campaign/work.ts';
import { ccforgeCampaign } from './campaign.ts';
import { activitiesOn } from './stages.ts';

/**
 * Starts a campaign, or resumes the one of that name, as a child of a workflow of your own. It takes a campaign file's
 * path or its content, and paths are those of the worker, which needs all of ccforge's plugins.
 */
export async function startCampaign(
  campaign: string | CampaignInput,
): Promise<ChildWorkflowHandle<typeof ccforgeCampaign>> {
  const { taskQueue } = workflowInfo();
  const { name, storeId } = await activitiesOn<'build'>(taskQueue, 'check and store the campaign').admit(campaign);
  return startChild(ccforgeCampaign, {
    workflowId: workflowIdOf(storeId, name),
    args: [campaignRef(storeId, name, taskQueue)],
  });
}
