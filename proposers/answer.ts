import { answerOf } from '../candidates/reply/answer.ts';
import { Rejected } from '../candidates/reply/rejected.ts';
import type { Proposal } from './proposer.ts';

/** A reply without its reasoning. It is empty if the reply ends inside that. */
export function answerIn(reply: string): string {
  try {
    return answerOf(reply).trim();
  } catch (error) {
    if (error instanceof Rejected) return '';
    throw error;
  }
}

/** Why a reply is no whole answer, if it is none. */
export function flawOf({ text, cut, cutReason }: Proposal): string | undefined {
  if (cut) return cutReason ?? 'The reply was cut off at its limit of length.';
  if (answerIn(text) !== '') return undefined;
  return text.trim() === '' ? 'The reply is empty.' : 'The reply holds only reasoning, and no answer.';
}
