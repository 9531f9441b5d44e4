import type { Task } from '../campaign/work.ts';
import { sourceReader } from '../candidates/sources.ts';
import { audit } from '../evaluation/audit.ts';
import { linksOf } from '../evaluation/links.ts';
import { usableConditions } from '../search/scope.ts';
import { trialOf } from '../search/trial.ts';
import { seededRandom, shuffled } from '../statistics/random.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import { disqualify } from '../store/candidates.ts';
import { completeTask } from '../store/tasks.ts';
import type { Services } from './services.ts';

const auditedConditions = 8;

export async function auditTask(
  services: Services,
  campaign: Campaign,
  task: Task,
  signal: AbortSignal,
): Promise<void> {
  const { db, notify } = services;
  const { seed } = trialOf(campaign, task);
  const sourceOf = await sourceReader(db, campaign);
  const [stock, source] = [await sourceOf(controlsOf(campaign).stockId), await sourceOf(task.subject)];
  const links = await linksOf(db, shuffled(usableConditions(campaign), seededRandom(seed)).slice(0, auditedConditions));
  const result = await services.cores(() => audit(stock, source, links, seed, { notify, signal }));
  await db.transaction().execute(async (change) => {
    await completeTask(change, task, 0, result);
    if (result.finding)
      await disqualify(change, campaign.name, task.subject, `under the sanitizers, ${result.finding}`);
  });
}
