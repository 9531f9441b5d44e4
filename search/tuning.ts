import type { Tuned } from '../campaign/progress.ts';
import { gridSizes } from '../campaign/setup.ts';
import type { Task } from '../campaign/work.ts';
import { seededRandom, shuffled } from '../statistics/random.ts';
import { type Campaign, updateCampaign } from '../store/campaigns.ts';
import { storedSettings } from '../store/settings.ts';
import type { Database } from '../store/tables.ts';
import { addTasks, hasPending } from '../store/tasks.ts';
import { tasksFor, wholeScope } from './scope.ts';
import { withStock } from './confirmation.ts';
import { contestOf, replayHeats, topOf } from './heats.ts';
import { scoreOf } from './scores.ts';
import { fullyMeasured, searchBaseline } from './search-baseline.ts';

/** The settings that are worth confirming; undefined while some are still to be screened. */
async function shortlistOf(db: Database, campaign: Campaign, ids: string[]): Promise<string[] | undefined> {
  const sizes = gridSizes(campaign.config);
  if (ids.length <= sizes.confirm) return ids;
  // With pilots of its own the grid needs the same measurements in every campaign on these traces, and reuses them.
  const pilots = shuffled(ids, seededRandom(campaign.config.seed, 'grid')).slice(0, sizes.pilots);
  if (await queue(db, campaign, tasksFor(campaign, wholeScope(campaign, 'pilot'), pilots))) return undefined;
  const contest = await contestOf(db, campaign, { pilots, earlier: [], places: sizes.confirm });
  const estimate = await replayHeats(db, campaign, contest, { ids, pilots });
  return estimate && topOf(ids, estimate(contest.weights), sizes.confirm);
}

/** True if any of them is still to be done. */
async function queue(db: Database, { name }: Campaign, tasks: Task[]): Promise<boolean> {
  await addTasks(db, tasks);
  return hasPending(db, name, [...new Set(tasks.map(({ phase }) => phase))]);
}

/** Takes the grid through screening, confirmation and the reported figure. True while there is more to measure. */
export async function advanceTuning(db: Database, campaign: Campaign): Promise<boolean> {
  const settings = await storedSettings(db, campaign.name);
  const shortlist = await shortlistOf(
    db,
    campaign,
    settings.map(({ id }) => id),
  );
  if (!shortlist || (await queue(db, campaign, withStock(campaign, 'confirm', shortlist)))) return true;

  const confirm = await searchBaseline(db, campaign, 'confirm');
  const utilities: (number | null)[] = [];
  for (const id of shortlist) {
    const measured = await fullyMeasured(db, confirm, id);
    utilities.push(measured ? scoreOf(confirm, measured).utility : null);
  }
  let best: Tuned | null = null;
  for (const id of topOf(shortlist, utilities, shortlist.length)) {
    if (await queue(db, campaign, withStock(campaign, 'report', [id]))) return true;
    const report = await searchBaseline(db, campaign, 'report');
    const measured = await fullyMeasured(db, report, id);
    if (!measured) continue;
    const setting = settings.find((each) => each.id === id)?.label ?? '';
    best = { id, setting, settings: settings.length, ...scoreOf(report, measured) };
    break;
  }
  await updateCampaign(db, campaign.name, { tuning: { best } });
  return false;
}
