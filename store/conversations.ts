import type { Selectable } from 'kysely';
import type { Ending, OverTime } from '../campaign/conversation.ts';
import type { SlotKey } from './replies.ts';
import { fromJson, insertNew, storable } from './rows.ts';
import type { Database, Tables } from './tables.ts';

type Own<Table extends keyof Tables> = Omit<Selectable<Tables[Table]>, keyof SlotKey>;

export type Turn = Omit<Own<'turns'>, 'message'> & { message: unknown };
export type Call = Omit<Own<'calls'>, 'overTime'> & { overTime: OverTime | null };
export type NewCall = Omit<Call, 'version' | 'gain'>;
export type Answer = Pick<Call, 'version' | 'gain'> & { answer: string };
export type Conversation = Selectable<Tables['conversations']> & { turns: Turn[]; calls: Call[] };
export type Note = Pick<Conversation, 'round' | 'slot' | 'parent' | 'note' | 'replyCall' | 'stoodIn'>;

const keyOf = ({ campaign, round, slot }: SlotKey): SlotKey => ({ campaign, round, slot });
const storableOrNull = (text: string | null): string | null => text && storable(text);

export async function callsOf(db: Database, key: SlotKey): Promise<Call[]> {
  const rows = await db
    .selectFrom('calls')
    .select(['number', 'turn', 'callId', 'patch', 'overTime', 'answer', 'version', 'gain'])
    .where((eb) => eb.and(keyOf(key)))
    .orderBy('number')
    .execute();
  return rows.map((row) => ({ ...row, overTime: fromJson(row.overTime) }));
}

export async function findConversation(db: Database, key: SlotKey): Promise<Conversation | undefined> {
  const row = await db
    .selectFrom('conversations')
    .selectAll()
    .where((eb) => eb.and(keyOf(key)))
    .executeTakeFirst();
  if (!row) return undefined;
  const turns = await db
    .selectFrom('turns')
    .select(['turn', 'text', 'flaw', 'leftPatch', 'message'])
    .where((eb) => eb.and(keyOf(key)))
    .orderBy('turn')
    .execute();
  return {
    ...row,
    turns: turns.map((turn) => ({ ...turn, message: fromJson(turn.message) })),
    calls: await callsOf(db, key),
  };
}

export async function getConversation(db: Database, key: SlotKey): Promise<Conversation> {
  const found = await findConversation(db, key);
  if (!found) throw new Error(`The conversation ${key.round}:${key.slot} of ${key.campaign} has not begun.`);
  return found;
}

/** It takes the place of any that the slot has had so far. */
export async function beginConversation(
  db: Database,
  { proposer, parent, prompt, ...key }: SlotKey & Pick<Conversation, 'proposer' | 'parent' | 'prompt'>,
): Promise<void> {
  await db.transaction().execute(async (change) => {
    for (const table of ['conversations', 'turns', 'calls'] as const) {
      await change
        .deleteFrom(table)
        .where((eb) => eb.and(keyOf(key)))
        .execute();
    }
    await insertNew(change, 'conversations', [{ ...keyOf(key), proposer, parent, prompt: storable(prompt) }]);
  });
}

/** For each slot of a round whose conversation has come as far as a call or its end, and is not closed: its proposer. */
export async function conversationsUnderWay(
  db: Database,
  campaign: string,
  round: number,
): Promise<Map<number, number>> {
  const called = db
    .selectFrom('calls')
    .select('slot')
    .where((eb) => eb.and({ campaign, round }));
  const rows = await db
    .selectFrom('conversations')
    .select(['slot', 'proposer'])
    .where((eb) => eb.and({ campaign, round }).and('closedMs', 'is', null))
    .where((eb) => eb('ending', 'is not', null).or('slot', 'in', called))
    .execute();
  return new Map(rows.map(({ slot, proposer }) => [slot, proposer]));
}

/** False if the turn is stored already. Call it in the transaction that books its cost. */
export async function addTurn(change: Database, key: SlotKey, turn: Turn): Promise<boolean> {
  const added = await change
    .insertInto('turns')
    .values({
      ...keyOf(key),
      turn: turn.turn,
      text: storable(turn.text),
      flaw: storableOrNull(turn.flaw),
      leftPatch: storableOrNull(turn.leftPatch),
      message: turn.message === null ? null : JSON.stringify(turn.message),
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning('turn')
    .execute();
  return added.length > 0;
}

export function addCalls(db: Database, key: SlotKey, calls: NewCall[]): Promise<void> {
  const rows = calls.map(({ number, turn, callId, patch, overTime, answer }) => ({
    ...{ ...keyOf(key), number, turn, patch: storable(patch), overTime: overTime && JSON.stringify(overTime) },
    ...{ callId: storableOrNull(callId), answer: storableOrNull(answer) },
  }));
  return insertNew(db, 'calls', rows);
}

export async function waitingCalls(db: Database, key: SlotKey): Promise<number[]> {
  const rows = await db
    .selectFrom('calls')
    .select('number')
    .where((eb) => eb.and(keyOf(key)).and('answer', 'is', null))
    .orderBy('number')
    .execute();
  return rows.map(({ number }) => number);
}

/** The first answer stands. */
export async function answerCall(db: Database, key: SlotKey, number: number, answer: Answer): Promise<void> {
  await db
    .updateTable('calls')
    .set({ ...answer, answer: storable(answer.answer) })
    .where((eb) => eb.and({ ...keyOf(key), number }).and('answer', 'is', null))
    .execute();
}

/** No turn follows. The first reason stands. */
export async function endConversation(db: Database, key: SlotKey, ending: Ending): Promise<void> {
  await db
    .updateTable('conversations')
    .set({ ending })
    .where((eb) => eb.and(keyOf(key)).and('ending', 'is', null))
    .execute();
}

/** Call it in the transaction that stores the reply. */
export async function markConversationClosed(
  change: Database,
  key: SlotKey,
  { note, ...measured }: Pick<Conversation, 'note' | 'gain' | 'replyCall' | 'stoodIn'>,
): Promise<void> {
  await change
    .updateTable('conversations')
    .set({ note: storableOrNull(note), ...measured, closedMs: Date.now() })
    .where((eb) => eb.and(keyOf(key)).and('closedMs', 'is', null))
    .execute();
}

/** The notes with the highest gains, or the latest ones. */
export function topNotes(db: Database, campaign: string, by: 'gain' | 'closedMs', count: number): Promise<Note[]> {
  return db
    .selectFrom('conversations')
    .select(['round', 'slot', 'parent', 'note', 'replyCall', 'stoodIn'])
    .where('campaign', '=', campaign)
    .where((eb) => eb('note', 'is not', null).or('gain', 'is not', null))
    .where(by, 'is not', null)
    .orderBy(by, 'desc')
    .orderBy('round')
    .orderBy('slot')
    .limit(count)
    .execute();
}

/** The conversations whose last turn failed after they had measured a version that can win. */
export function failedAfterMeasuring(db: Database, campaign: string): Promise<Pick<SlotKey, 'round' | 'slot'>[]> {
  return db
    .selectFrom('conversations')
    .select(['round', 'slot'])
    .where((eb) => eb.and({ campaign, ending: 'failed' }).and('gain', 'is not', null))
    .orderBy('round')
    .orderBy('slot')
    .execute();
}
