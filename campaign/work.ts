import type { ChallengeResult, SuiteResult } from './progress.ts';
import type { Breach } from './requirements.ts';

/** Each has a task queue and a plugin of its own. `workflows` runs no activity. */
export const stages = ['workflows', 'generate', 'build', 'emulate', 'verify', 'select'] as const;
export type Stage = (typeof stages)[number];

/** What every workflow of a campaign is started with. All else is in the store. */
export interface CampaignRef {
  campaign: string;
  queues: Record<Stage, string>;
}

/** Places for replies in a round: `from` up to but not including `to`. */
export interface Slots {
  campaign: string;
  round: number;
  from: number;
  to: number;
}

export function shifted(slots: Slots, by: number): Slots {
  return { ...slots, from: slots.from + by, to: slots.to + by };
}

/** Why a round has stopped asking for replies: the budget is spent, or no proposer is left. */
export type Halt = 'spent' | 'stalled';

/** What a campaign does next. */
export type Step =
  { kind: 'baseline' } | { kind: 'round'; round: number } | { kind: 'tune' } | { kind: 'verify'; begun: boolean };

/** What must happen before the work can go on: these slots built, or the queued tasks measured. Null at its end. */
export type Need = Slots | 'measuring' | null;

export const pausedByHand = 'It was paused by hand.';

export type SearchPhase = 'baseline' | 'pilot' | 'screen' | 'confirm' | 'strip' | 'report';
/** `versus-cubic`, `versus-self` and `long` measure what the utility cannot see. */
export const verifyPhases = ['verify', 'versus-cubic', 'versus-self', 'long'] as const;
export type VerifyPhase = (typeof verifyPhases)[number];
/** A `glance` is a few runs of some required scenarios, and `require` is all that `compare` does with them. */
export const requirementPhases = ['glance', 'require', 'challenge'] as const;
/** The part of a verification that looks for regressions. It is in virtual time, and comes before the rest. */
export const scrutinyPhases = ['suite', 'last-challenge'] as const;
export type JudgingPhase = (typeof requirementPhases)[number] | (typeof scrutinyPhases)[number];
/** The tasks of `conversation` are never queued. They only count what the calls of `measure` took. */
export type Phase = SearchPhase | JudgingPhase | 'audit' | 'conversation' | VerifyPhase;

/** One activity's worth of measuring: one controller on one part of a phase's conditions. */
export interface Task {
  campaign: string;
  phase: Phase;
  /** A candidate's id, or a control's. */
  subject: string;
  /** Stock is measured more than once, on seeds of its own after the first. */
  replicate: number;
  part: number;
  /**
   * In the search, the heat whose conditions it takes, or 0 for all of them. In a verification, it sets apart those of
   * a campaign that went on after its end.
   */
  series: number;
}

/** What a task stores beside any measurement. */
export interface TaskResult {
  /** Such a task of a verification has no figure, and counts neither for nor against anyone. */
  skipped?: 'time' | 'disturbed';
  /** The first flow's share of what both received while both were downloading. */
  share?: number | null;
  throughputKbps?: number;
  /** An audit's. */
  warnings?: string[];
  breaches?: Breach[];
  suite?: SuiteResult;
  challenge?: ChallengeResult;
}

/** The name under which an activity is registered, which must not clash with those of a user's own worker. */
export function activityType(name: string): string {
  return `ccforge.${name}`;
}

/**
 * Raise this with any change after which the workflows do not replay an earlier history; the replay test fails until
 * then. A campaign whose history is of another revision starts afresh from the store. The first release was 1.
 */
export const workflowRevision = 2;
/** Where a campaign's workflow notes its revision. */
export const revisionMemo = 'ccforgeRevision';

export function workflowIdOf(storeId: string, campaign: string): string {
  return `${campaign}@${storeId}`;
}

/**
 * A task queue for each stage, so that keys, compilers and quiet cores can sit on different hosts, and for each
 * campaign, so that a worker takes only the work that it was started for. `taskQueue` stands in for them all.
 */
export function campaignRef(storeId: string, campaign: string, taskQueue?: string): CampaignRef {
  const queues = stages.map((stage) => [stage, taskQueue ?? `ccforge-${stage}/${workflowIdOf(storeId, campaign)}`]);
  return { campaign, queues: Object.fromEntries(queues) as CampaignRef['queues'] };
}
