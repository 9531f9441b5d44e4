import { usableConditions } from '../../search/scope.ts';
import { measuredOn } from '../../search/scores.ts';
import { searchBaseline, utilityRows } from '../../search/search-baseline.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { playedSeconds } from '../../campaign/condition-kinds.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { storedSchedules } from '../../store/schedules.ts';
import type { Database } from '../../store/tables.ts';
import { rateVariance } from '../../traces/rate-variance.ts';
import type { Pages } from './table.ts';

/** Two sets of traces may share a domain and a file's name, so a repeat gets a number. */
function conditionNames(conditions: Condition[]): string[] {
  const counts = new Map<string, number>();
  return conditions.map(({ domain, trace, queueBytes }) => {
    const name = `${domain}/${trace}@${queueBytes}`;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name}#${count}`;
  });
}

/** A row for each pilot that ran on all conditions. */
export async function* matrixPages(db: Database, campaign: Campaign): Pages {
  yield [['name', ...conditionNames(usableConditions(campaign))]];
  if (!campaign.pilots) return;
  const baseline = await searchBaseline(db, campaign, 'pilot');
  for (const id of campaign.pilots) {
    const [utilities] = await utilityRows(db, baseline, [id]);
    if (utilities) yield [[id, ...utilities]];
  }
}

/** A row for each column of the matrix. Its cost is stock's, as in the campaign's own screening. */
export async function* conditionPages(db: Database, campaign: Campaign): Pages {
  yield [['condition', 'packets', 'rateVariance']];
  const { controls, config } = campaign;
  const conditions = usableConditions(campaign);
  const names = conditionNames(conditions);
  const stock =
    controls && (await measuredOn(db, { campaign, conditions, phase: 'pilot', series: 0 }, controls.stockId));
  for (const [index, condition] of conditions.entries()) {
    const schedule = await storedSchedules(db).get(condition.scheduleHash);
    yield [[names[index], stock?.[index]?.packets, rateVariance(schedule, playedSeconds(condition, config.load))]];
  }
}
