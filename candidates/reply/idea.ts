import { answerOf, plain } from './answer.ts';
import { readEdits } from './edits/scan.ts';
import { Rejected } from './rejected.ts';
import { readSections, type Section } from './sections.ts';
import { unwrapped } from './tool-calls.ts';

const maxIdeaCharacters = 300;
const choice =
  /\b(I(?:'ll| will)? (?:pick|choose|chose|select|go with)|most promising|(?:chosen|selected) idea|my (?:choice|pick))\b/i;

function sectionsOf(reply: string): Section[] {
  try {
    const { rest } = readEdits(answerOf(unwrapped(plain(reply))), () => false);
    const sections = readSections(rest);
    // The reader may take a short one for a label of C.
    const idea = /^Idea: .*/m.exec(rest)?.[0].trim();
    if (idea && !sections.some(({ prose }) => prose.join('\n').includes(idea))) sections[0]?.prose.unshift(idea);
    return sections;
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

/** A guess at the idea of such a reply: the choice among its sketches, or else its last words before the first edit. */
export function ideaOf(reply: string): string {
  const [opening, ...edits] = sectionsOf(reply);
  const flat = (lines: string[]): string => lines.join(' ').replace(/\s+/g, ' ').trim();
  const prose = opening?.prose ?? [];
  const before = flat(prose);
  const chosenAt = prose.findLastIndex((line) => choice.test(line));
  // What follows a choice is often why the others were rejected.
  if (chosenAt >= 0) return flat(prose.slice(chosenAt)).slice(0, maxIdeaCharacters);
  if (before.length > maxIdeaCharacters) return `…${before.slice(-maxIdeaCharacters).replace(/^\S* /, '')}`;
  return (
    before || flat(edits.flatMap(({ heading, prose }) => [heading?.text ?? '', ...prose])).slice(0, maxIdeaCharacters)
  );
}
