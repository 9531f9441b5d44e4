import type { Call, Conversation } from '../../store/conversations.ts';

/** The call with the highest gain among those that changed the parent and can win. Of equal ones it is the earliest. */
export function bestCall({ parent, calls }: Pick<Conversation, 'parent' | 'calls'>): Call | undefined {
  return calls
    .filter(({ version, gain }) => gain !== null && version !== parent)
    .toSorted((a, b) => b.gain! - a.gain!)[0];
}

export const quotaRefusal = (quota: number): string =>
  `Not measured: the quota of ${quota} is used up. Give your answer now.`;
