import { answerIn } from './answer.ts';
import { repairHeading } from './cache-points.ts';
import { listing } from './prompt.ts';

/** With the prompt, that fits a context of 32,000 tokens. The code comes at an answer's end. */
const maxQuotedCharacters = 24_000;

/** The first prompt once more, which providers have cached, then the failed answer and what was wrong with it. */
export function repairPrompt(prompt: string, failed: { text: string; reason: string | null }): string {
  return [
    prompt.trimEnd(),
    repairHeading,
    listing('The answer', 'text', answerIn(failed.text).slice(-maxQuotedCharacters)),
    listing('The error', 'text', failed.reason ?? ''),
    'Keep its idea, skip the sketches, and correct the code. Nothing of that answer was applied, so give every edit ' +
      'again, in full, against the source above.\n',
  ].join('\n\n');
}
