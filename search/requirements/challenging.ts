import { challengedLeaders } from '../../campaign/plan-checks.ts';
import { keptFinds } from '../../campaign/requirements.ts';
import type { Need } from '../../campaign/work.ts';
import { type Campaign, updateCampaign } from '../../store/campaigns.ts';
import { findRound } from '../../store/rounds.ts';
import type { Database } from '../../store/tables.ts';
import { addTasks, hasPending, tasksOf } from '../../store/tasks.ts';
import { breedingOrder, settleRequirements } from './settle.ts';

/** Before a round's parents are chosen, seeks counterexamples to the leaders, and ranks them again with those. */
export async function advanceChallenging(db: Database, campaign: Campaign, round: number): Promise<Need> {
  const { name, config } = campaign;
  if (keptFinds(config) === 0 || (await findRound(db, name, round))) return null;
  if ((await tasksOf(db, name, ['challenge'], round)).length === 0) {
    const leaders = (await breedingOrder(db, campaign)).slice(0, challengedLeaders);
    await addTasks(
      db,
      leaders.map((subject, part) => {
        return {
          campaign: name,
          phase: 'challenge',
          subject,
          replicate: round * challengedLeaders + part,
          part,
          series: round,
        };
      }),
    );
  }
  if (!(await hasPending(db, name, ['challenge'], round))) return settleRequirements(db, campaign);
  await updateCampaign(db, name, { progress: 'challenge the leaders' });
  return 'measuring';
}
