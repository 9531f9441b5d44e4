import type { Phase, Task } from '../campaign/work.ts';
import { type Campaign, getCampaign } from '../store/campaigns.ts';
import type { Database } from '../store/tables.ts';
import { pendingTasks } from '../store/tasks.ts';
import { withHeartbeat } from './heartbeat.ts';
import type { Services } from './services.ts';
import { listConversations } from '../proposers/conversation/lanes.ts';
import { queueBaseline, setAsideSilent } from '../search/measure-stock.ts';
import { rankConfirmed } from '../search/confirmation.ts';
import { nextStep } from '../search/next-step.ts';
import { recordState, summarize } from '../search/state.ts';
import { queueVerification } from '../search/finalists.ts';
import { queueLeaders } from '../search/leaders.ts';
import { advanceRefining } from '../search/refine/passes.ts';
import { advanceStart } from '../search/refine/start.ts';
import { advanceStripping } from '../search/refine/strip.ts';
import { advanceChallenging } from '../search/requirements/challenging.ts';
import { closeRound, openRound } from '../search/rounds.ts';
import { advanceScreening, chooseConditions, drawPilots } from '../search/screening.ts';
import { advanceTuning } from '../search/tuning.ts';
import { concludeVerification } from '../search/verdicts.ts';

function listPending(db: Database, campaign: Campaign, phases: Phase[], count: number): Promise<Task[]> {
  return pendingTasks(db, campaign.name, phases, count);
}

const decisions = {
  ...{ nextStep, recordState, summarize, listPending },
  ...{ queueBaseline, setAsideSilent },
  ...{
    openRound,
    listConversations,
    drawPilots,
    chooseConditions,
    advanceScreening,
    rankConfirmed,
    queueLeaders,
    closeRound,
  },
  ...{ advanceStart, advanceChallenging, advanceRefining, advanceStripping, advanceTuning },
  ...{ queueVerification, concludeVerification },
};

/** Each decision as an activity: it takes the campaign's name, and reads the rest from the store. */
export type SelectActivities = {
  [Name in keyof typeof decisions]: (typeof decisions)[Name] extends (
    db: Database,
    campaign: Campaign,
    ...args: infer Args
  ) => infer Result
    ? (campaign: string, ...args: Args) => Result
    : never;
};

type Decision = (db: Database, campaign: Campaign, ...args: unknown[]) => Promise<unknown>;

export function selectActivities({ db }: Services): SelectActivities {
  const activities = Object.entries(decisions as Record<string, unknown> as Record<string, Decision>).map(
    ([name, decide]) => [
      name,
      (campaign: string, ...args: unknown[]) =>
        withHeartbeat(async () => decide(db, await getCampaign(db, campaign), ...args)),
    ],
  );
  return Object.fromEntries(activities) as SelectActivities;
}
