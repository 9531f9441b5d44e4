import type { MeasureRequest } from '../../campaign/conversation.ts';
import type { Source } from '../../campaign/source.ts';
import type { Conversation } from '../../store/conversations.ts';
import type { Proposal } from '../proposer.ts';

/** A call of `measure` that a turn ends with. One that cannot be read has its `mistake` as the answer. */
export interface TurnCall extends MeasureRequest {
  callId: string;
  mistake?: string;
}

export interface TakenTurn extends Proposal {
  calls?: TurnCall[];
  /** The turn as its provider wants it back, in JSON. */
  message?: unknown;
  /** The diff to the files that a command left. */
  leftPatch?: string;
  /** Why it broke off, where a measured version stands in. That does not count against its proposer. */
  failure?: string;
}

export interface LiveAnswer {
  text: string;
  /** Nothing was measured, and nothing more will be. */
  refused: boolean;
}

/** How a turn that is under way measures. */
export interface LiveCalls {
  /** It stops waiting once the turn has `ended`. */
  measure(request: MeasureRequest, ended: AbortSignal): Promise<LiveAnswer>;
  /** Whether a measured version can stand in for the reply. */
  hasVersion(): Promise<boolean>;
}

export interface TurnRequest {
  conversation: Conversation;
  parent: Source;
  seed: number;
  signal: AbortSignal;
  live: LiveCalls;
}

/** A proposer that measures before it replies. It throws `ProposerFault` as any other does. */
export interface Conversant {
  /** How it measures and how it answers, for the brief. */
  instructions(parent: Source): string;
  /** Takes out of the slot's prompt what does not apply to it. */
  taskOf?(prompt: string, parent: Source): string;
  /** All that its next turn sends, by which that is priced. */
  textOf(conversation: Conversation): string;
  takeTurn(request: TurnRequest): Promise<TakenTurn>;
}
