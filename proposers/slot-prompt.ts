import { reviewRules } from '../campaign/required-review.ts';
import type { Source } from '../campaign/source.ts';
import type { Campaign } from '../store/campaigns.ts';
import { findFeedback } from '../store/feedback.ts';
import type { Database } from '../store/tables.ts';
import { renderPrompt } from './prompt.ts';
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
  const rewrite = renderPrompt(parent, campaign.promptTemplate ?? undefined) + reviewRules(campaign.config);
  const task = rewrite + (feedback ? `\n${feedback}\n` : '');
  return failed ? repairPrompt(task, failed) : task;
}
