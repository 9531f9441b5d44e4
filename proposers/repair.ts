import type { Reply } from '../store/replies.ts';
import { answerIn } from './answer.ts';
import { repairHeading } from './cache-points.ts';
import { listing } from './listing.ts';

/** With the prompt, that fits a context of 32,000 tokens. The code comes at an answer's end. */
const maxQuotedCharacters = 24_000;

/** The first prompt once more, which providers have cached, then the failed answer and what was wrong with it. */
export function repairPrompt(prompt: string, failed: Pick<Reply, 'text' | 'reason' | 'repairHint'>): string {
  return [
    prompt.trimEnd(),
    repairHeading,
    listing('The answer', 'text', answerIn(failed.text).slice(-maxQuotedCharacters)),
    listing('The error', 'text', [failed.reason, failed.repairHint].filter(Boolean).join('\n\n')),
    'Keep its idea, and say it again on one line that starts with "Idea:". Then correct the code. Nothing of that ' +
      'answer was applied, so give every edit again, in full, against the source above.\n',
  ].join('\n\n');
}
