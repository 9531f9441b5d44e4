import type { Phase, Task } from '../../campaign/work.ts';
import { type Campaign, getCampaign } from '../../store/campaigns.ts';
import type { Database } from '../../store/tables.ts';
import { pendingTasks } from '../../store/tasks.ts';
import { withHeartbeat } from '../heartbeat.ts';
import type { Services } from '../services.ts';
import { queueBaseline, setAsideSilent } from './baseline.ts';
import { queueConfirmation, queueLeaders, rankConfirmed } from './confirmation.ts';
import { nextStep, recordState, summarize } from './course.ts';
import { queueVerification } from './finalists.ts';
import { closeRound, openRound } from './rounds.ts';
import { chooseConditions, drawPilots, queueScreening } from './screening.ts';
import { concludeVerification } from './verdicts.ts';

function listPending(db: Database, campaign: Campaign, phases: Phase[], count: number): Promise<Task[]> {
  return pendingTasks(db, campaign.name, phases, count);
}

const decisions = {
  ...{ nextStep, recordState, summarize, listPending },
  ...{ queueBaseline, setAsideSilent },
  ...{
    openRound,
    drawPilots,
    chooseConditions,
    queueScreening,
    queueConfirmation,
    rankConfirmed,
    queueLeaders,
    closeRound,
  },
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
