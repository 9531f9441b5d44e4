import type { ConversationRef } from '../campaign/conversation.ts';
import type { Task } from '../campaign/work.ts';
import { measureCall } from '../search/conversation/answer-call.ts';
import { msquicFolder } from '../emulator/toolchain/msquic.ts';
import { writePrompts } from '../search/feedback/write-prompts.ts';
import { auditCandidate } from '../search/tasks/audit.ts';
import { isJudging, judgeCandidate } from '../search/tasks/judge.ts';
import { measureConditions } from '../search/tasks/measure.ts';
import { getCampaign } from '../store/campaigns.ts';
import { isDone } from '../store/tasks.ts';
import { withHeartbeat } from './heartbeat.ts';
import { measuringOf } from './measuring.ts';
import { count } from './metrics.ts';
import { requireSameToolchain } from './same-toolchain.ts';
import type { Services } from './services.ts';

export interface EmulateActivities {
  /** Measures, audits, compares or challenges one controller in virtual time, and stores the whole result at once. */
  measureTask(task: Task): Promise<void>;
  /** Answers a conversation's call of `measure`. Returns its version's gain over the parent, if it can win. */
  measureCall(conversation: ConversationRef, call: number): Promise<number | null>;
  /** Stores what a round's prompts say of the campaign and of each parent. That takes MsQuic's source, and some runs. */
  writePrompts(campaign: string, round: number): Promise<void>;
}

export function emulateActivities(services: Services): EmulateActivities {
  const { db, notify, cores } = services;
  const measuring = measuringOf(services);
  return {
    measureTask: (task) =>
      withHeartbeat(async ({ signal, report }) => {
        if (await isDone(db, task)) return;
        const campaign = await getCampaign(db, task.campaign);
        await requireSameToolchain(services, campaign);
        if (task.phase === 'audit') return cores(() => auditCandidate(measuring, campaign, task, { notify, signal }));
        if (isJudging(task)) return judgeCandidate({ ...measuring, cores, notify, signal }, campaign, task);
        let progress = { measured: 0, of: 0 };
        const onProgress = (measured: number, of: number): void => report((progress = { measured, of }));
        await measureConditions(measuring, campaign, task, { signal, onProgress });
        count('measurements', progress.measured);
      }),

    measureCall: (conversation, call) =>
      withHeartbeat(async ({ signal }) => {
        const campaign = await getCampaign(db, conversation.campaign);
        await requireSameToolchain(services, campaign);
        const onMeasured = (): void => count('measurements', 1);
        return measureCall({ ...measuring, cores, notify, signal, onMeasured }, campaign, conversation, call);
      }),

    writePrompts: (name, round) =>
      withHeartbeat(async () => {
        const campaign = await getCampaign(db, name);
        await requireSameToolchain(services, campaign);
        await writePrompts(measuring, campaign, round, await msquicFolder(notify));
      }),
  };
}
