import type { AccountState } from '../store/spending.ts';

// A request is fruitless if it was paid for, or may have been, and gave no whole answer. The store counts them in a row,
// so the count holds across retries, hosts and restarts. Only an answer ends the run: resuming buys one more try.

const probationAfter = 3;
/** A proposer that has never answered is likely set up wrongly, and one that has is likelier to be unlucky. */
const mostInARow = { neverAnswered: 5, hasAnswered: 10 };
/** Flagged prompts cost nothing, but a provider may close an account that sends thousands. */
const mostFlaggedPrompts = 20;

/** A proposer on probation gets one request at a time, until it answers or is stopped. */
export const isOnProbation = ({ fruitlessStreak }: AccountState): boolean => fruitlessStreak >= probationAfter;

/** Why a proposer is to be stopped, if it is, now that a request has failed because of `flaw`. */
export function reasonToStop(
  { replies, answers, fruitlessStreak, inFlight }: AccountState,
  flaw: string,
  { paid, affordsAnother }: { paid: boolean; affordsAnother: boolean },
): string | undefined {
  if (!paid) {
    const allFlagged = answers === 0 && replies >= mostFlaggedPrompts;
    return allFlagged ? `None of its ${replies} prompts got an answer. The last: ${flaw}` : undefined;
  }
  // Failures often come back sooner than answers, so the requests in flight have their say first.
  if (inFlight > 0) return undefined;
  if (answers === 0 && !affordsAnother) return `It has used up budget.usd without one answer. The last try: ${flaw}`;
  if (fruitlessStreak < (answers === 0 ? mostInARow.neverAnswered : mostInARow.hasAnswered)) return undefined;
  return `${fruitlessStreak} requests in a row gave nothing to use. The last: ${flaw}`;
}
