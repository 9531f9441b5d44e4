import { answerOf, plain } from './answer.ts';
import { readEdits } from './edits/scan.ts';
import { Rejected } from './rejected.ts';
import { readSections, type Section } from './sections.ts';
import { unwrapped } from './tool-calls.ts';

const maxIdeaCharacters = 300;

function sectionsOf(reply: string): Section[] {
  try {
    return readSections(readEdits(answerOf(unwrapped(plain(reply))), () => false).rest);
  } catch (error) {
    // A stored reply may have got its verdict from a version that asked less of it.
    if (error instanceof Rejected) return [];
    throw error;
  }
}

/** The lines of a reply that gave a candidate, without its code and its reasoning. */
export function proseOf(reply: string): string[] {
  return sectionsOf(reply).flatMap(({ prose }) => prose);
}

/** Such a reply's idea in one line. The choice among its sketches stands last before the first edit. */
export function ideaOf(reply: string): string {
  const [opening, ...edits] = sectionsOf(reply);
  const flat = (lines: string[]): string => lines.join(' ').replace(/\s+/g, ' ').trim();
  const before = flat(opening?.prose ?? []);
  if (before.length > maxIdeaCharacters) return `…${before.slice(-maxIdeaCharacters).replace(/^\S* /, '')}`;
  return (
    before || flat(edits.flatMap(({ heading, prose }) => [heading?.text ?? '', ...prose])).slice(0, maxIdeaCharacters)
  );
}
