import type { Breach, Find } from './requirements.ts';

export type CampaignState = 'running' | 'paused' | 'cancelled' | 'failed' | 'finished';

export const isUnderWay = (state: CampaignState): boolean => state === 'running' || state === 'paused';

/** `spent`: no reply may be bought, and the round that this cut short is still to be measured. `closed`: it has been. */
export type BudgetState = 'open' | 'spent' | 'closed';

/** What a campaign is doing, for people to read. No decision rests on it. */
export type ProgressLabel =
  | 'prepare'
  | 'measure stock'
  | 'generate'
  | 'generate, and measure pilots'
  | 'generate and screen'
  | 'screen'
  | 'confirm'
  | 'check the requirements'
  | 'challenge the leaders'
  | 'cross and polish'
  | 'measure the leaders afresh'
  | 'budget spent'
  | 'tune stock'
  | 'strip the winners'
  | 'judge'
  | 'verify'
  | 'done';

/** A candidate against stock, averaged over the search's conditions. Changes are fractions: 0.1 is 10% more. */
export interface Score {
  utility: number;
  throughputChange: number;
  latencyChange: number;
  /** Set where no condition with a weight has requests, so that the 0 above says nothing. */
  lacksLatency?: true;
  /** In the p90 response time of the scenarios that have requests. Absent without any. */
  latencyP90Change?: number;
  lossRate: number;
  stockLossRate: number;
  /** The utility on each domain's conditions alone. */
  byDomain: { domain: string; utility: number }[];
}

export interface Ranked extends Score {
  id: string;
  round: number;
  proposer: string;
  /** What rules it out. Absent if nothing does. */
  breaches?: Breach[];
}

/** The best setting of stock's constants, by the same screening and on the same seeds as the candidates. */
export interface Tuned extends Score {
  id: string;
  /** Each constant with its value. */
  setting: string;
  /** How many were tried. */
  settings: number;
}

/** One edit of a patch, and the utility that the patch loses without it. */
export interface Worth {
  file: string;
  /** In stock's file. */
  line: number;
  /** How the added code begins, after a `+`, or else the removed code after a `-`. */
  code: string;
  /** Without the edits that use a name which it declares, too. Null if the rest does not build or run. */
  worth: number | null;
  /** The standard error of that. */
  error: number | null;
  /** For an edit that is worth little: the requirement that looks broken without it. */
  neededBy?: string;
}

/** A paired 95% interval of the difference in utility. Its bounds are null with too few recordings. */
export interface Comparison {
  mean: number;
  low: number | null;
  high: number | null;
  traces: number;
  /** The independent recordings that those are windows of. Absent from a verdict of the first release. */
  recordings?: number;
  verdict: 'better' | 'unclear' | 'worse';
}

/** Means over the runs that were made; null where none was. */
export interface LinkEffects {
  lossRate: number | null;
  linkUse: number | null;
  queueDelayP95Ms: number | null;
  /** Its share of what it and one Cubic flow received together; Cubic had the rest. */
  shareAgainstCubic: number | null;
  /** The share of a copy of itself that started later; the first had the rest. */
  latecomerShare: number | null;
  /** The change in throughput against stock in a download of 60 s. */
  longThroughputChange: number | null;
}

/** A finalist beside stock on `verify.suite`, in virtual time and on fresh seeds. */
export interface SuiteResult {
  /** The suite's name, or its file's. */
  name: string;
  scenarios: number;
  /** One for each scenario that `compare` fails, the worst first. */
  regressions: Breach[];
  /** The scenarios that may hold a regression, or that could not be judged. */
  unclear: string[];
}

export interface ChallengeResult {
  /** How many scenarios it ran. */
  tried: number;
  /** Those that looked bad, and that it had no work left to follow up. */
  suspects: number;
  finds: Find[];
}

export interface Finalist extends LinkEffects {
  id: string;
  /** Better than stock, and it never failed or broke a requirement. */
  confirmed: boolean;
  /** Null where no held-out condition was measured for both. */
  againstStock: Comparison | null;
  againstTuned: Comparison | null;
  againstCubic: Comparison | null;
  /** Absent if the campaign does not have that control. */
  againstRepaired?: Comparison | null;
  failure: string | null;
  warnings: string[];
  /** The requirements that it broke on held-out conditions or fresh seeds. These three are absent in the first release. */
  breaches?: Breach[];
  suite?: SuiteResult;
  challenge?: ChallengeResult;
}

export interface Verification {
  backend: string;
  /** The finalist that the search ranked highest of those confirmed. */
  winner: string | null;
  finalists: Finalist[];
  stock: LinkEffects;
  tuned: LinkEffects | null;
  cubic: LinkEffects;
  repaired?: LinkEffects;
  notes: string[];
}

export interface ProposerStatus {
  name: string;
  replies: number;
  inputTokens: number;
  outputTokens: number;
  /** What counts against the budget: `spentUsd` and `maybeSpentUsd` together. */
  usd: number;
  /** For the stored replies, and for failed requests whose usage the server reported. */
  spentUsd: number;
  /** The most that requests without an answer can have cost: those that failed, were lost or are in flight. */
  maybeSpentUsd: number;
  /** Why it was stopped, until the campaign is resumed. */
  stopped: string | null;
}

/** The model that rates how alike candidates are. Its ratings are model-labelled. */
export interface JudgeStatus extends ProposerStatus {
  /** The pairs whose reply held a rating. */
  rated: number;
}

export interface RequirementStatus {
  /** How many candidates have been held to the requirements, and how many of those broke one. */
  judged: number;
  ruledOut: number;
  /** The highest scorer of those ruled out, if it outscores all that are not. Its utility is from the confirmation. */
  passedOver: { id: string; utility: number; breaches: Breach[] } | null;
  /** Those that have joined the requirements, each with the round from which it holds. */
  counterexamples: (Pick<Find, 'name' | 'candidate' | 'findings'> & { round: number })[];
}

export interface CampaignStatus {
  name: string;
  state: CampaignState;
  /** Which MsQuic it measures; null until its controls are built. */
  msquic: string | null;
  /** Why it paused, failed or ended early. */
  reason: string | null;
  round: number;
  rounds: number;
  /** A `ProgressLabel`. Later versions may add to those. */
  stage: string;
  generated: number;
  compiled: number;
  /** The different sources among the compiled replies. */
  candidates: number;
  /** Further ones that ccforge made by crossing, polish and stripping. */
  derived: number;
  evaluations: number;
  /** Its figures come from seeds that played no part in choosing it. One that breaks a requirement is never the best. */
  best: Ranked | null;
  ranking: Ranked[];
  /** Null if the campaign has no requirement that is measured. */
  requirements: RequirementStatus | null;
  /** Measured as the ranking is; null until then. */
  controls: { tuned: Tuned | null; cubic: Score | null; repaired: Score | null };
  verification: Verification | null;
  /** How many verifications have looked at the held-out traces. A campaign that is continued verifies again. */
  heldOutLooks: number;
  proposers: ProposerStatus[];
  /** Null until a judge begins, after the search. Its replies are not among the `generated`. */
  judge: JudgeStatus | null;
  notes: string[];
}

/** What the workflow keeps for its query and the Temporal UI. */
export type Summary = Pick<
  CampaignStatus,
  'name' | 'state' | 'reason' | 'round' | 'rounds' | 'generated' | 'compiled' | 'evaluations' | 'best'
>;

export function finalistIn(verification: Verification | null, id: string | null | undefined): Finalist | undefined {
  return verification?.finalists.find((finalist) => finalist.id === id);
}

/** Where some met the requirements in the search, it was the verification that ruled the leaders out. */
export const fellInVerification = ({ requirements, verification }: CampaignStatus): boolean =>
  Boolean(verification && requirements && requirements.ruledOut < requirements.judged);
