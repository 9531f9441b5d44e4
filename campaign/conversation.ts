import type { Halt } from './work.ts';

/** A conversation is the writing of one reply by a proposer that may measure its ideas first. */
export interface ConversationRef {
  campaign: string;
  round: number;
  slot: number;
  proposer: number;
}

/** One proposer's conversations that a batch has yet to hold. */
export interface Lane {
  conversations: ConversationRef[];
  concurrency: number;
  /** A command's whole run is one turn, and waits for its answers. A model's turn ends with its calls. */
  callsWithinTurn: boolean;
}

/** Where a conversation stands. One that is `left` is not over, but cannot go on for now. */
export interface Standing {
  state: 'open' | 'ended' | 'left';
  turns: number;
  /** The numbers of the calls that have no answer yet. */
  waiting: number[];
  halt: Halt | null;
}

/** Why a conversation ended, as the rest of a sentence. */
export const endings = {
  answered: 'the proposer gave its answer',
  quota: 'its measurements were used up',
  budget: 'the budget allowed no further turn',
  stopped: 'the proposer was stopped',
  failed: 'its last turn failed',
} as const;

export type Ending = keyof typeof endings;

/** Which run a call wants to see over time. By default it is the whole download where the version does worst. */
export interface OverTime {
  /** Counted from 1, as answers number them. */
  condition?: number;
  fromS?: number;
  toS?: number;
}

export interface MeasureRequest {
  /** Against the parent. An empty one measures the parent. */
  patch: string;
  overTime: OverTime | null;
}
