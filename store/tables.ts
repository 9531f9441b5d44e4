import type { Generated, Kysely } from 'kysely';
import type { Ending } from '../campaign/conversation.ts';
import type { Outcome } from '../campaign/outcome.ts';
import type { BudgetState, CampaignState, ProgressLabel } from '../campaign/progress.ts';
import type { ReplyStatus } from '../campaign/source.ts';
import type { Task } from '../campaign/work.ts';

// Both databases hold the same columns: JSON as text, and yes or no as 1 or 0.
type Json = string;
type Flag = number;

/** Every stored outcome was measured for these. As columns they take a third of the room that JSON would. */
export const metricColumns = [
  'throughputKbps',
  'latencyMs',
  'lossRate',
  'linkUse',
  'queueDelayP95Ms',
  'cubicHarm',
  'packets',
] as const;

export interface Tables {
  meta: { id: string; version: number };
  campaigns: {
    name: string;
    setup: Json;
    state: CampaignState;
    reason: string | null;
    round: Generated<number>;
    progress: ProgressLabel;
    controls: Json | null;
    stock: Json | null;
    setAside: Json | null;
    pilots: Json | null;
    tuning: Json | null;
    cubic: Json | null;
    repaired: Json | null;
    verification: Json | null;
    budgetState: Generated<BudgetState>;
    workflowStartMs: Generated<number>;
    verifySpentMs: Generated<number>;
    verifyTickMs: Generated<number>;
    createdMs: number;
  };
  /** How many activities of each run of a workflow have ended, and when the last to end was scheduled. */
  workflowRuns: { campaign: string; runId: string; completed: number; scheduledMs: number };
  rounds: {
    campaign: string;
    round: number;
    parents: Json;
    slots: number;
    /** The heat that takes each new candidate; null until the pilots are measured. */
    opening: number | null;
    /** How many of its passes of crossing and polish are done. */
    passes: Generated<number>;
    /** How many of each parent's replies each proposer gives; null for equal turns. Only the first release wrote any. */
    quotas: Json | null;
    /** The best confirmed utility so far, when the round closed. Null while it is open. */
    best: number | null;
  };
  /** Lists of conditions, as indexes among those that are not set aside. */
  heats: { campaign: string; id: number; conditions: Json };
  schedules: { hash: string; chances: Uint8Array };
  savedReplies: { campaign: string; proposer: number; position: number; text: string };
  proposers: {
    campaign: string;
    proposer: number;
    replies: Generated<number>;
    /** Those of the replies that were whole, and held more than reasoning. */
    answers: Generated<number>;
    /** The paid requests since its last answer. */
    fruitlessStreak: Generated<number>;
    /** The tokens of the stored replies, and then those that the server reported for requests that failed. */
    inputTokens: Generated<number>;
    outputTokens: Generated<number>;
    wastedInputTokens: Generated<number>;
    wastedOutputTokens: Generated<number>;
    /** For all requests that are over, with those of unknown cost at their most. `spentUsd` is the known part. */
    usd: Generated<number>;
    spentUsd: Generated<number>;
    stopped: string | null;
  };
  /** Requests in flight, each at the most that it can cost. Those of a killed process stay, and are not renewed. */
  reservations: { id: string; campaign: string; proposer: number; usd: number; renewedMs: number };
  replies: {
    campaign: string;
    round: number;
    slot: number;
    proposer: number;
    parent: string;
    cut: Flag;
    /** Null until it is built. */
    status: ReplyStatus | null;
    /** It failed, and its repair has the slot that is one round's worth of slots further on. */
    sentBack: Generated<Flag>;
    /** What its repair is told beside the reason. */
    repairHint: string | null;
    candidate: string | null;
    reason: string | null;
    text: string;
  };
  /** How a proposer that measures came to the reply of the same slot. */
  conversations: {
    campaign: string;
    round: number;
    slot: number;
    proposer: number;
    parent: string;
    prompt: string;
    /** Null while a further turn may come. */
    ending: Ending | null;
    /** What it learned, and its best version's gain. They are stored with the reply, at `closedMs`. */
    note: string | null;
    gain: number | null;
    /** The call that measured the reply's own version, and 1 if that took the place of an answer of no use. */
    replyCall: number | null;
    stoodIn: number | null;
    closedMs: number | null;
  };
  /** A model's request, or a command's whole run. They count from 0. */
  turns: {
    campaign: string;
    round: number;
    slot: number;
    turn: number;
    text: string;
    /** Why it is no whole turn. */
    flaw: string | null;
    /** The diff from the parent to the files that a command left. */
    leftPatch: string | null;
    /** The turn as a model's provider wants it back. */
    message: Json | null;
  };
  /** A conversation's calls of `measure`. They count from 1. */
  calls: {
    campaign: string;
    round: number;
    slot: number;
    number: number;
    turn: number;
    /** What a model's provider knows it by. */
    callId: string | null;
    patch: string;
    overTime: Json | null;
    answer: string | null;
    /** The id of its source, if that compiled, and its objective less the parent's, if it can win. */
    version: string | null;
    gain: number | null;
  };
  /** What a round's prompts say of each parent. */
  feedback: { campaign: string; round: number; parent: string; text: string };
  builds: { toolchain: string; id: string; status: ReplyStatus; reason: string | null; object: Uint8Array | null };
  /** Each different source of a campaign, as a patch to stock, with the first slot that gave it. */
  candidates: {
    campaign: string;
    id: string;
    round: number;
    slot: number;
    /** No proposer wrote it. */
    derived: Generated<Flag>;
    /** The mean utility on the seeds of the screening, estimated or measured, and on those of the confirmation. */
    estimate: number | null;
    confirmed: number | null;
    /** What it ranks by: its confirmed utility, less what its breaches cost. Its stripped form takes that over. */
    standing: number | null;
    /** Its utility in each domain in which it was confirmed, as in a `Score`. */
    domains: Json | null;
    /** A `Score` on seeds that chose nothing. */
    reported: Json | null;
    /** A `Worth` for each of its edits, if it is a winner that has been through stripping. */
    worths: Json | null;
    /** A `Breach` for each requirement that it falls short of; null until it has been held to them. */
    breaches: Json | null;
    /** Why it cannot win. */
    failure: string | null;
    patch: string;
  };
  /** The tuned baseline's grid: stock with other constants. */
  settings: { campaign: string; position: number; id: string; label: string; patch: string };
  /** The judge's rating of a pair of one proposer's candidates, 1 to 5; null where its reply held none. */
  ratings: { campaign: string; proposer: number; pair: number; first: string; second: string; rating: number | null };
  /** Shared by campaigns. `trial` stands for the toolchain, backend and seed, and `link` for the experiment. */
  measurements: { subject: string; trial: string; link: string; otherMetrics: Json | null } & Pick<
    Outcome,
    'status' | 'reason' | (typeof metricColumns)[number]
  >;
  tasks: Task & { position: number; evaluations: number; done: Flag; result: Json | null };
}

export type Database = Kysely<Tables>;
