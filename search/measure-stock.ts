import { ApplicationFailure } from '@temporalio/activity';
import { isAimedAt } from '../campaign/domains.ts';
import { stockReplicates } from '../campaign/setup.ts';
import { scoreOn } from '../evaluation/objective.ts';
import { type Campaign, controlsOf, updateCampaign } from '../store/campaigns.ts';
import type { Database } from '../store/tables.ts';
import { addTasks } from '../store/tasks.ts';
import { tasksFor, wholeScope } from './scope.ts';
import { searchBaseline } from './search-baseline.ts';

export async function queueBaseline(db: Database, campaign: Campaign): Promise<void> {
  await addTasks(
    db,
    tasksFor(campaign, wholeScope(campaign, 'baseline'), [controlsOf(campaign).stockId], stockReplicates),
  );
  await updateCampaign(db, campaign.name, { progress: 'measure stock' });
}

/** Happens before the first reply is asked for, so that useless traces cost no money. */
export async function setAsideSilent(db: Database, campaign: Campaign): Promise<void> {
  const { stockFigures } = await searchBaseline(db, campaign, 'baseline');
  const setAside = stockFigures.flatMap((stock, index) =>
    stock && scoreOn(campaign.conditions[index]!, stock, stock, campaign.config.utility) !== null ? [] : [index],
  );
  if (
    campaign.conditions.every(({ domain }, index) => setAside.includes(index) || !isAimedAt(campaign.config, domain))
  ) {
    const fix = "Check the traces' unit and scale with `ccforge traces info`, and the queue sizes";
    throw ApplicationFailure.nonRetryable(`Stock delivers nothing on any condition. ${fix}.`, 'NoUsableCondition');
  }
  await updateCampaign(db, campaign.name, { setAside });
}
