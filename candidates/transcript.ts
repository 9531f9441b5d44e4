import { type Ending, endings, type OverTime } from '../campaign/conversation.ts';
import { signed } from '../statistics/signed.ts';
import { findConversation } from '../store/conversations.ts';
import type { SlotKey } from '../store/replies.ts';
import type { Database } from '../store/tables.ts';

export interface TranscriptCall {
  number: number;
  /** Against the parent. */
  patch: string;
  overTime: OverTime | null;
  /** The tool and the arguments as a model wrote them, where they could not be read. */
  malformed: string | null;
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
  /** The call that measured the reply's own version, if one did. */
  replyCall: number | null;
}

/** A call that was malformed, or came after the quota, is answered so. */
const notMeasured = /^Not measured\b/;

function writtenCall(message: unknown, callId: string | null): string | null {
  const { calls = [] } = (message ?? {}) as { calls?: { id: string; name: string; arguments: string }[] };
  const call = calls.find(({ id }) => id === callId);
  return call ? `${call.name} ${call.arguments}` : null;
}

/** Null unless a conversation gave this slot's reply. */
export async function transcriptOf(db: Database, key: SlotKey): Promise<Transcript | null> {
  const conversation = await findConversation(db, key);
  if (!conversation?.ending || conversation.closedMs === null) return null;
  const { prompt: brief, turns, calls, ending, note, replyCall } = conversation;
  // A command that was killed has calls, and no turn.
  const count = Math.max(turns.length, (calls.at(-1)?.turn ?? -1) + 1);
  const told = Array.from({ length: count }, (_, turn) => {
    const own = calls.filter((call) => call.turn === turn);
    return {
      callsFirst: own.some(({ callId }) => callId === null),
      text: turns[turn]?.text ?? '',
      flaw: turns[turn]?.flaw ?? null,
      calls: own.map(({ number, callId, patch, overTime, answer, version, gain }) => {
        const unread = patch === '' && notMeasured.test(answer ?? '');
        const malformed = unread ? writtenCall(turns[turn]?.message, callId) : null;
        return { number, patch, overTime, malformed, answer, version, gain };
      }),
    };
  });
  return { brief, turns: told, ending, note, replyCall };
}

/** Says so if a call measured a version with a higher gain than the reply's own, or the reply was not measured. */
export function betterVersionIn({ turns, replyCall }: Transcript): string | undefined {
  const calls = turns.flatMap((turn) => turn.calls);
  const own = calls.find(({ number }) => number === replyCall);
  const [best] = calls.filter(({ patch, gain }) => gain !== null && patch.trim()).toSorted((a, b) => b.gain! - a.gain!);
  if (!best || (own?.gain ?? -Infinity) >= best.gain!) return undefined;
  const result = !own ? 'was not measured' : own.gain === null ? 'cannot win' : `gained ${signed(own.gain)}`;
  return (
    `The reply is not the best version measured: that of call ${best.number} gained ${signed(best.gain)} over the ` +
    `parent, and the reply ${result}.`
  );
}

interface Passage {
  heading: string;
  text: string;
}

function describeOverTime({ condition, fromS, toS }: OverTime): string {
  const stretch = `${fromS ? ` from ${fromS} s` : ''}${toS ? ` to ${toS} s` : ''}`;
  return `, with ${condition ? `condition ${condition}` : 'its worst condition'} over time${stretch}`;
}

function passagesOfCall({ number, patch, overTime, malformed, answer }: TranscriptCall): Passage[] {
  const refused = notMeasured.test(answer ?? '') || answer?.startsWith('It is refused.');
  const subject = patch.trim() === '' ? ' the parent (an empty patch)' : '';
  const asked = `${refused ? 'asks to measure' : 'measures'}${subject}${overTime ? describeOverTime(overTime) : ''}`;
  return [
    { heading: `Call ${number} ${malformed === null ? asked : 'asks'}`, text: malformed ?? patch },
    ...(answer ? [{ heading: `Call ${number} is ${refused ? 'refused' : 'answered'}`, text: answer }] : []),
  ];
}

/** A transcript in the order in which it was said, without its brief. Only the headings are ccforge's own words. */
export function passagesOf({ turns, ending, note }: Transcript): Passage[] {
  const passages = turns.flatMap(({ callsFirst, text, flaw, calls }, turn) => {
    const said = [
      { heading: `Turn ${turn + 1}: the proposer says`, text },
      { heading: 'The turn failed', text: flaw ?? '' },
    ].filter((passage) => passage.text.trim() !== '');
    const measured = calls.flatMap(passagesOfCall);
    return callsFirst ? [...measured, ...said] : [...said, ...measured];
  });
  return [
    ...passages,
    { heading: `It ended because ${endings[ending]}${note ? ', and left this note' : '.'}`, text: note ?? '' },
  ];
}
