import { type Ending, endings, type OverTime } from '../campaign/conversation.ts';
import { findConversation } from '../store/conversations.ts';
import type { SlotKey } from '../store/replies.ts';
import type { Database } from '../store/tables.ts';

export interface TranscriptCall {
  number: number;
  /** Against the parent. */
  patch: string;
  overTime: OverTime | null;
  answer: string | null;
  /** The id of its source, if that compiled, and its objective less the parent's, if it can win. */
  version: string | null;
  gain: number | null;
}

export interface TranscriptTurn {
  /** What a command printed follows its calls, and what a model said comes before them. */
  callsFirst: boolean;
  text: string;
  flaw: string | null;
  calls: TranscriptCall[];
}

/** How a proposer that measures came to a reply. */
export interface Transcript {
  brief: string;
  turns: TranscriptTurn[];
  ending: Ending;
  note: string | null;
}

/** Null unless a conversation gave this slot's reply. */
export async function transcriptOf(db: Database, key: SlotKey): Promise<Transcript | null> {
  const conversation = await findConversation(db, key);
  if (!conversation?.ending || conversation.closedMs === null) return null;
  const { prompt: brief, turns, calls, ending, note } = conversation;
  // A command that was killed has calls, and no turn.
  const count = Math.max(turns.length, (calls.at(-1)?.turn ?? -1) + 1);
  const told = Array.from({ length: count }, (_, turn) => {
    const own = calls.filter((call) => call.turn === turn);
    return {
      callsFirst: own.some(({ callId }) => callId === null),
      text: turns[turn]?.text ?? '',
      flaw: turns[turn]?.flaw ?? null,
      calls: own.map(({ number, patch, overTime, answer, version, gain }) => {
        return { number, patch, overTime, answer, version, gain };
      }),
    };
  });
  return { brief, turns: told, ending, note };
}

/** A transcript in the order in which it was said, without its brief. Only the headings are ccforge's own words. */
export function passagesOf({ turns, ending, note }: Transcript): { heading: string; text: string }[] {
  const passages = turns.flatMap(({ callsFirst, text, flaw, calls }, turn) => {
    const said = [
      { heading: `Turn ${turn + 1}: the proposer says`, text },
      { heading: 'The turn failed', text: flaw ?? '' },
    ];
    const measured = calls.flatMap(({ number, patch, answer }) => [
      { heading: `Call ${number} measures`, text: patch },
      { heading: `Call ${number} is answered`, text: answer ?? '' },
    ]);
    return callsFirst ? [...measured, ...said] : [...said, ...measured];
  });
  return [
    ...passages.filter(({ text }) => text.trim() !== ''),
    { heading: `It ended because ${endings[ending]}${note ? ', and left this note' : '.'}`, text: note ?? '' },
  ];
}
