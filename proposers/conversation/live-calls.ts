import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { MeasureRequest } from '../../campaign/conversation.ts';
import { campaignStates } from '../../store/campaigns.ts';
import { addCalls, callsOf, type Conversation, waitingCalls } from '../../store/conversations.ts';
import { storable } from '../../store/rows.ts';
import type { Database } from '../../store/tables.ts';
import type { LiveAnswer, LiveCalls } from './conversant.ts';
import { bestCall, quotaRefusal } from './versions.ts';

export const callPollMs = 100;

const stopping: LiveAnswer = {
  text: 'Not measured: the campaign is stopping, and measures no more. Give your answer now.',
  refused: true,
};

/**
 * Hands a running turn's calls to the workers through the store, one at a time, and waits for their answers. After
 * `closed` or a pause, no worker would answer.
 */
export function liveCalls(db: Database, conversation: Conversation, quota: number, closed: AbortSignal): LiveCalls {
  // A turn that was killed starts over. What it asks again is answered again, and costs no further measurement.
  const repeatable = [...conversation.calls];

  async function isStopping(): Promise<boolean> {
    const own = (await campaignStates(db)).find(({ name }) => name === conversation.campaign);
    return closed.aborted || own?.state !== 'running';
  }

  async function answerTo(number: number, ended: AbortSignal): Promise<LiveAnswer> {
    while ((await waitingCalls(db, conversation)).includes(number)) {
      ended.throwIfAborted();
      if (await isStopping()) return stopping;
      await sleep(callPollMs);
    }
    const answer = (await callsOf(db, conversation))[number - 1]?.answer;
    return answer ? { text: answer, refused: false } : stopping;
  }

  async function measure({ patch, overTime }: MeasureRequest, ended: AbortSignal): Promise<LiveAnswer> {
    const repeated = repeatable.findIndex(
      (call) => call.patch === storable(patch) && isDeepStrictEqual(call.overTime, overTime),
    );
    if (repeated >= 0) return answerTo(repeatable.splice(repeated, 1)[0]!.number, ended);
    const number = (await callsOf(db, conversation)).length + 1;
    if (number > quota) return { text: quotaRefusal(quota), refused: true };
    if (await isStopping()) return stopping;
    const turn = conversation.turns.length;
    await addCalls(db, conversation, [{ number, turn, callId: null, patch, overTime, answer: null }]);
    return answerTo(number, ended);
  }

  return {
    measure,
    hasVersion: async () => bestCall({ ...conversation, calls: await callsOf(db, conversation) }) !== undefined,
  };
}
