import type { Source } from '../campaign/source.ts';
import type { Campaign } from '../store/campaigns.ts';
import { briefKey, findFeedback } from '../store/feedback.ts';
import type { Database } from '../store/tables.ts';
import { assemblePrompt } from './prompt.ts';
import { repairPrompt } from './repair.ts';
import type { EmptySlot } from './slots.ts';

/** What a slot's proposer is asked. */
export async function promptFor(
  db: Database,
  campaign: Campaign,
  round: number,
  { parentId, failed }: EmptySlot,
  parent: Source,
): Promise<string> {
  const feedback = await findFeedback(db, { campaign: campaign.name, round, parent: parentId });
  const brief = await findFeedback(db, briefKey(campaign.name, round));
  const task = assemblePrompt(campaign, { brief, parent, feedback });
  return failed ? repairPrompt(task, failed) : task;
}
