import { meanOf } from '../../statistics/mean.ts';
import { estimateMean, fitScreening } from '../../statistics/screening.ts';
import { type Campaign, updateCampaign } from '../../store/campaigns.ts';
import { candidatesOfRound } from '../../store/candidates.ts';
import { getRound } from '../../store/rounds.ts';
import type { Database } from '../../store/tables.ts';
import { addTasks, tasksOf } from '../../store/tasks.ts';
import { tasksFor } from '../emulate/trial.ts';
import { unfinishedBatches } from './rounds.ts';
import { utilitiesOf } from './scores.ts';
import { scoreCandidates, searchYardstick } from './search-yardstick.ts';

/**
 * The pilots are the first L candidates by slot. Slots go to the proposers in turn and are drawn alike, so that is a
 * random draw, and it is known long before the round's last reply. False while an earlier slot may still give one.
 */
export async function drawPilots(db: Database, campaign: Campaign, round: number): Promise<boolean> {
  const [gap] = campaign.budgetSpent ? [] : await unfinishedBatches(db, await getRound(db, campaign.name, round));
  const certain = (await candidatesOfRound(db, campaign.name, round)).filter(
    ({ slot }) => slot < (gap?.from ?? Infinity),
  );
  const pilots = certain.slice(0, campaign.config.screening.pilots).map(({ id }) => id);
  if (pilots.length === 0 || (gap && pilots.length < campaign.config.screening.pilots)) return false;
  await addTasks(db, tasksFor(campaign, 'pilot', pilots));
  await updateCampaign(db, campaign.name, { stage: 'generate, and measure pilots' });
  return true;
}

export async function chooseConditions(db: Database, campaign: Campaign, round: number): Promise<void> {
  const drawn = new Set((await tasksOf(db, campaign.name, ['pilot'])).map(({ subject }) => subject));
  const pilots = (await candidatesOfRound(db, campaign.name, round)).filter(
    ({ id, failure }) => drawn.has(id) && !failure,
  );
  const yardstick = await searchYardstick(db, campaign, 'pilot');
  const rows: number[][] = [];
  await scoreCandidates(
    db,
    yardstick,
    pilots.map(({ id }) => id),
    (measured) => {
      rows.push(utilitiesOf(yardstick, measured).map((value) => value ?? 0));
      return { estimate: meanOf(rows.at(-1) ?? []) };
    },
  );
  // If every pilot failed, stock's own row of zeros leads to a random choice of conditions.
  const screening = fitScreening(
    rows.length > 0 ? rows : [yardstick.conditions.map(() => 0)],
    campaign.config.screening.conditions,
  );
  await updateCampaign(db, campaign.name, { screening: JSON.stringify(screening), stage: 'generate and screen' });
}

async function unscored(db: Database, campaign: Campaign, round: number): Promise<string[]> {
  const candidates = await candidatesOfRound(db, campaign.name, round);
  return candidates.filter(({ estimate, failure }) => estimate === null && !failure).map(({ id }) => id);
}

/** Batches screen what they build. This adds those that were built before the conditions were chosen. */
export async function queueScreening(db: Database, campaign: Campaign, round: number): Promise<void> {
  await addTasks(db, tasksFor(campaign, 'screen', await unscored(db, campaign, round)));
  await updateCampaign(db, campaign.name, { stage: 'screen' });
}

export async function estimateScreened(db: Database, campaign: Campaign, round: number): Promise<void> {
  const { screening } = campaign;
  if (!screening) return;
  const yardstick = await searchYardstick(db, campaign, 'screen');
  await scoreCandidates(db, yardstick, await unscored(db, campaign, round), (measured) => {
    return {
      estimate: estimateMean(
        screening,
        utilitiesOf(yardstick, measured).map((value) => value ?? 0),
      ),
    };
  });
}
