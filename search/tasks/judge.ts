import type { JudgingPhase, Task } from '../../campaign/work.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { disqualify } from '../../store/candidates.ts';
import { completeTask } from '../../store/tasks.ts';
import type { Judgement, Judging } from './against-stock.ts';
import { challengeCandidate } from './challenge.ts';
import { compareOnGates, glanceAtGates } from './gates.ts';
import { compareOnSuite } from './suite.ts';

const judges: Record<JudgingPhase, (judging: Judging, campaign: Campaign, task: Task) => Promise<Judgement>> = {
  glance: glanceAtGates,
  require: compareOnGates,
  challenge: challengeCandidate,
  suite: compareOnSuite,
  'last-challenge': challengeCandidate,
};

export const isJudging = (task: Task): task is Task & { phase: JudgingPhase } => Object.hasOwn(judges, task.phase);

/** Takes a task that seeks what is wrong with a candidate, and stores what it found. */
export async function judgeCandidate(
  judging: Judging,
  campaign: Campaign,
  task: Task & { phase: JudgingPhase },
): Promise<void> {
  const { result, evaluations, failure, save } = await judges[task.phase](judging, campaign, task);
  await judging.db.transaction().execute(async (change) => {
    await completeTask(change, task, evaluations, result);
    await save(change);
    if (failure) await disqualify(change, campaign.name, task.subject, failure);
  });
}
