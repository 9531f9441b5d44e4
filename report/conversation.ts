import { passagesOf, transcriptOf } from '../candidates/transcript.ts';
import type { SlotKey } from '../store/replies.ts';
import type { Database } from '../store/tables.ts';
import type { Content } from './page/markup.ts';
import { code, folded, note, paragraph, verbatim } from './page/parts.ts';
import { clipped, countOf } from './wording.ts';

/** The passages share this much, so that a long conversation does not swell the page. */
const maxCharacters = 300_000;

/** The conversation that gave a reply, if one did. */
export async function conversationBehind(db: Database, key: SlotKey, title: Content): Promise<Content> {
  const transcript = await transcriptOf(db, key);
  if (!transcript) return false;
  const passages = passagesOf(transcript);
  const whole = passages.reduce((sum, { text }) => sum + text.length, 0) <= maxCharacters;
  const room = whole ? Infinity : Math.floor(maxCharacters / passages.length);
  return folded(
    [title, `, with ${countOf(transcript.turns.flatMap(({ calls }) => calls).length, 'call')} of measure`],
    [
      passages.map(({ heading, text }) => [paragraph(heading), text && verbatim(clipped(text.trimEnd(), room))]),
      !whole &&
        note(
          'Long passages are cut short. ',
          code(`ccforge show ${key.campaign} ${key.round}:${key.slot}`),
          ' prints them whole.',
        ),
    ],
  );
}
