import { confirmCount, pilotCount } from '../campaign/setup.ts';
import type { Contest } from '../statistics/screeners/screener.ts';
import { type Campaign, updateCampaign } from '../store/campaigns.ts';
import { candidatesOfRound } from '../store/candidates.ts';
import { getRound, setOpening } from '../store/rounds.ts';
import type { Database } from '../store/tables.ts';
import { addTasks, tasksOf } from '../store/tasks.ts';
import { tasksFor, wholeScope } from './scope.ts';
import { unfinishedBatches } from './batches.ts';
import { queueConfirmation } from './confirmation.ts';
import { contestOf, openingHeat, replayHeats } from './heats.ts';
import { checkFirst, shortlistOf } from './requirements/first-checks.ts';
import { updateCandidates } from './search-baseline.ts';

/**
 * The pilots are the first L candidates by slot. Slots go to the proposers in turn and are drawn alike, so that is a
 * random draw, and it is known long before the round's last reply. False while an earlier slot may still give one.
 */
export async function drawPilots(db: Database, campaign: Campaign, round: number): Promise<boolean> {
  const [gap] =
    campaign.budgetState !== 'open' ? [] : await unfinishedBatches(db, await getRound(db, campaign.name, round));
  const certain = (await candidatesOfRound(db, campaign.name, round)).filter(
    ({ slot, derived }) => !derived && slot < (gap?.from ?? Infinity),
  );
  const pilots = certain.slice(0, pilotCount(campaign.config)).map(({ id }) => id);
  if (pilots.length === 0 || (gap && pilots.length < pilotCount(campaign.config))) return false;
  await addTasks(db, tasksFor(campaign, wholeScope(campaign, 'pilot'), pilots));
  await updateCampaign(db, campaign.name, { progress: 'generate, and measure pilots' });
  return true;
}

async function contestOfRound(db: Database, campaign: Campaign, round: number): Promise<Contest> {
  const earlier = (await candidatesOfRound(db, campaign.name, round - 1)).filter(({ confirmed }) => confirmed !== null);
  return contestOf(db, campaign, {
    pilots: campaign.pilots ?? [],
    earlier: earlier.map(({ id }) => id),
    places: confirmCount(campaign.config),
  });
}

/** From here on, batches screen what they build. */
export async function openScreening(db: Database, campaign: Campaign, round: number): Promise<void> {
  const opening = await openingHeat(db, campaign, await contestOfRound(db, campaign, round));
  await setOpening(db, campaign.name, round, opening);
}

export async function chooseConditions(db: Database, campaign: Campaign, round: number): Promise<void> {
  const drawn = new Set((await tasksOf(db, campaign.name, ['pilot'])).map(({ subject }) => subject));
  const pilots = (await candidatesOfRound(db, campaign.name, round)).map(({ id }) => id).filter((id) => drawn.has(id));
  await openScreening(db, { ...campaign, pilots }, round);
  await updateCampaign(db, campaign.name, { pilots, progress: 'generate and screen' });
}

/** True if it has queued another heat. After the last one it stores the estimates, and queues the confirmation. */
export async function advanceScreening(db: Database, campaign: Campaign, round: number): Promise<boolean> {
  if (!campaign.pilots) return false;
  await updateCampaign(db, campaign.name, { progress: 'screen' });
  const contest = await contestOfRound(db, campaign, round);
  const ids = (await candidatesOfRound(db, campaign.name, round)).flatMap(({ id, derived }) => (derived ? [] : id));
  const checked = await checkFirst(db, campaign, { round, from: 0 }, ids);
  if (!checked) return true;
  const estimate = await replayHeats(db, campaign, contest, { ids, pilots: campaign.pilots });
  if (!estimate) return true;
  const estimates = estimate(contest.weights);
  await updateCandidates(
    db,
    campaign.name,
    ids.map((id, index) => [id, { estimate: estimates[index] ?? null }]),
  );
  await queueConfirmation(db, campaign, ids, estimate, shortlistOf(ids, estimates, checked, contest.places));
  return false;
}
