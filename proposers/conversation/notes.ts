import { signed } from '../../statistics/signed.ts';
import { type Call, callsOf, type Note, topNotes } from '../../store/conversations.ts';
import type { Database } from '../../store/tables.ts';
import { bestCall } from './versions.ts';

const maxNoteCharacters = 500;
const notesShown = { best: 5, latest: 5 };

/** What follows the last `Label:` at the start of a line, up to an empty line, a fence or the other label. */
export function labelled(label: 'Idea' | 'Note', text: string): string | undefined {
  const starts = [...text.matchAll(new RegExp(`^[ \\t>#*_-]{0,8}${label}[*_]{0,2}:[*_]{0,2}\\s{0,8}`, 'gim'))];
  const last = starts.at(-1);
  if (!last) return undefined;
  const rest = text.slice(last.index + last[0].length).slice(0, 4 * maxNoteCharacters);
  const end = label === 'Idea' ? /\n/ : /\n(?:\s*\n|```|[ \t>#*_-]{0,8}Idea\b)/i;
  return shortened(rest.split(end)[0]!) || undefined;
}

export function shortened(text: string): string {
  const flat = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return flat.length > maxNoteCharacters ? `${[...flat].slice(0, maxNoteCharacters - 1).join('')}…` : flat;
}

function resultOf(own: Call | undefined, stoodIn: boolean): string {
  if (!own) return 'the reply was not measured';
  if (own.gain === null) return 'the reply was measured and cannot win';
  if (!stoodIn) return `the reply gained ${signed(own.gain)}`;
  return `the author gave no usable answer, and the best version, which stood in, gained ${signed(own.gain)}`;
}

/** The words go with the reply's own gain, since that is what they are most likely about. */
function describeNote({ parent, note, replyCall, stoodIn }: Note, calls: Call[]): string {
  const own = calls.find(({ number }) => number === replyCall);
  const best = bestCall({ parent, calls });
  const added = own && shortened(own.patch.match(/(?<=^\+)(?!\+\+ ).*/gm)?.join(' ') ?? own.patch);
  const code = added ? ` The reply's code: ${JSON.stringify(added)}` : '';
  const words = note === null ? `. Its author left no note.${code}` : `: ${JSON.stringify(note)}`;
  const other = best && best.version !== own?.version ? ` (Another version gained ${signed(best.gain)}.)` : '';
  return resultOf(own, Boolean(stoodIn)) + words + other;
}

/** A section of the brief with the most fruitful notes and the latest ones. It is empty while there are none. */
export async function digestOfNotes(db: Database, campaign: string, parent: string): Promise<string> {
  const best = await topNotes(db, campaign, 'gain', notesShown.best);
  const isShown = (note: Note): boolean => best.some(({ round, slot }) => round === note.round && slot === note.slot);
  const latest = await topNotes(db, campaign, 'closedMs', notesShown.best + notesShown.latest);
  const lines: string[] = [];
  for (const each of [...best, ...latest.filter((note) => !isShown(note)).slice(0, notesShown.latest)]) {
    const source = each.parent === parent ? 'this source' : 'another source';
    lines.push(`- On ${source}, ${describeNote(each, await callsOf(db, { campaign, ...each }))}`);
  }
  if (lines.length === 0) return '';
  const caution = 'The gains were measured. The words are those of other authors, who may be wrong.';
  return `# Notes from earlier conversations\n\n${caution}\n\n${lines.join('\n')}`;
}
