import { requireEmulableCampaign } from '../search/admission/emulable.ts';
import { pairCount } from '../proposers/judge/pairs.ts';
import { typicalJudgeUsage } from '../proposers/judge/prompt.ts';
import { turnCounts } from '../proposers/turns.ts';
import { typicalUsage, usdOf } from '../proposers/model/cost.ts';
import { priceOf, traitsOf } from '../proposers/kinds.ts';
import { typicalPrompt } from '../proposers/brief/typical-prompt.ts';
import { settingCount } from '../campaign/grid.ts';
import { capacitiesOf, type Plan, planOf, repliesPerParent } from '../campaign/plan.ts';
import { typicalGates } from '../campaign/plan-checks.ts';
import { proposerNames } from '../campaign/proposer-names.ts';
import type { Setup } from '../campaign/setup.ts';
import { strategyOf } from '../campaign/strategy.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { stockSource } from '../emulator/toolchain/msquic.ts';
import type { Inputs } from '../store/inputs.ts';
import { conversationUsage, conversationWork } from './dry-run-conversations.ts';
import { timeStock, type Timings } from './dry-run-timing.ts';

export interface Estimate extends Plan {
  name: string;
  conditions: number;
  heldOutConditions: number;
  /** The calls, tokens and dollars include the judge's. */
  calls: number;
  inputTokens: number;
  outputTokens: number;
  /** Null if a model has no price. */
  usd: number | null;
  proposers: { name: string; replies: number; usd: number | null }[];
  judge: { name: string; calls: number; usd: number | null } | null;
  /** The further replies if every reply and every repair failed. No other figure includes repairs. */
  mostRepairs: number;
  /** The calls of `measure`, if every conversation uses its quota. All other figures suppose the same. */
  measureCalls: number;
  /** Here `evaluations` counts these too, and those of the verification. */
  conversationEvaluations: number;
  cpuHours: number;
  /** The part of those that goes to suites and challenges. */
  scrutinyCpuHours: number;
  diskMb: number;
}

// The paper's models compiled 5% to 55% of the time. Newer ones do far better, and CPU time is better overestimated.
const candidatesPerReply = 0.9;
/** A call's version is compiled, and its review runs the compiler about twice more. */
const buildsPerCall = 3;
/** In plain runs of one side on each scenario. A comparison's is `repaired`'s on the standard suite. */
const runsOf = { comparison: 10, glance: 4, sanitizers: 3 };
// Node, the store and the Temporal server add this much to the builds and evaluations; see docs/measurements.md.
const orchestration = 1.16;
// Measured on SQLite stores, with their indexes; a candidate has a patch and a binary. A call's is a guess.
const bytesOf = { reply: 4500, candidate: 7500, evaluation: 200, call: 20_000 };

function repliesByProposer({ config, savedReplies }: Setup, total: number): number[] {
  const [capacities, { samples, variants }] = [capacitiesOf(savedReplies), config.search];
  const [first, each] = [repliesPerParent(savedReplies, samples), repliesPerParent(savedReplies, variants)];
  const later = turnCounts(capacities, each).map((count) => (count * (total - first)) / each);
  return turnCounts(capacities, first).map((count, proposer) => Math.round(count + (later[proposer] ?? 0)));
}

function judgeEstimate(setup: Setup): Estimate['judge'] {
  const { judge, search } = setup.config;
  if (!judge) return null;
  const sampled = repliesByProposer(setup, repliesPerParent(setup.savedReplies, search.samples));
  const calls = sampled.reduce((sum, replies) => sum + pairCount(Math.round(replies * candidatesPerReply)), 0);
  return { name: judge.model, calls, usd: judge.usdPerMillionTokens ? calls * usdOf(judge, typicalJudgeUsage) : null };
}

/** The CPU time of the gates, the challenges and the verification's suite. `calls` are those of `measure`. */
function scrutinyMs(setup: Setup, { checks, finalists }: Plan, calls: number, timings: Timings): number {
  const { gateMs, verifySuiteMs } = timings;
  const { requiredSuite = [], config } = setup;
  const glanced = checks.glancedGates + calls * typicalGates(setup);
  // Stock's runs are taken once, and kept.
  const compared = checks.comparedGates + requiredSuite.length;
  const suiteRuns = (finalists + Math.sign(finalists)) * runsOf.comparison + finalists * runsOf.sanitizers;
  const besideSuite = requiredSuite.length - timings.verifiedGates;
  return (
    (glanced * runsOf.glance + compared * runsOf.comparison) * gateMs +
    suiteRuns * (verifySuiteMs + besideSuite * gateMs) +
    // A unit of a challenge's work takes about a second.
    (checks.challenges + finalists) * config.challenge.work * 1000
  );
}

/** What a campaign would take, without a request to any model. */
export async function estimateCampaign(inputs: Inputs, notify: Notify): Promise<Estimate> {
  const { config, conditions, heldOut } = inputs.setup;
  requireEmulableCampaign(inputs.setup);
  const plan = planOf(inputs.setup, candidatesPerReply);
  const stock = await stockSource(config.target, notify);
  const prompt = await typicalPrompt(inputs.setup, notify);
  const usage = typicalUsage(prompt);
  const [names, replies] = [proposerNames(config.proposers), repliesByProposer(inputs.setup, plan.replies)];
  const eachReply = config.proposers.map((proposer) => {
    const quota = traitsOf(proposer).conversing?.measurements ?? 0;
    return { turns: quota + 1, ...(quota > 0 ? conversationUsage(usage, quota) : usage) };
  });
  const proposers = config.proposers.map((proposer, index) => {
    const eachUsd = traitsOf(proposer).lacksPrice ? null : priceOf(proposer).usdFor(eachReply[index]!);
    const count = replies[index] ?? 0;
    return { name: names[index] ?? '', replies: count, usd: eachUsd === null ? null : eachUsd * count };
  });
  const billed = (what: 'turns' | 'inputTokens' | 'outputTokens'): number =>
    config.proposers.reduce(
      (sum, proposer, index) =>
        sum + (traitsOf(proposer).billedByTokens ? replies[index]! * eachReply[index]![what] : 0),
      0,
    );
  const asked = config.proposers.reduce(
    (sum, proposer, index) => sum + (traitsOf(proposer).readsPrompt ? (replies[index] ?? 0) : 0),
    0,
  );
  const judge = judgeEstimate(inputs.setup);
  const judgeCalls = judge?.calls ?? 0;
  const spenders = [...proposers, ...(judge ? [judge] : [])];
  const timings = await timeStock(inputs, stock, notify);
  const conversing = conversationWork(inputs, replies);
  const evaluations = plan.evaluations + conversing.evaluations + plan.verificationEvaluations;
  const builds = plan.candidates + plan.derived + settingCount(config) + buildsPerCall * conversing.calls;
  const onConditions = evaluations - plan.checks.glancedGates - plan.checks.comparedGates;
  const ofScrutinyMs = scrutinyMs(inputs.setup, plan, conversing.calls, timings);
  const hours = (ms: number): number => (orchestration * ms) / 3.6e6;
  return {
    ...{ name: config.name, conditions: conditions.length, heldOutConditions: heldOut.length, ...plan },
    evaluations,
    calls: billed('turns') + judgeCalls,
    inputTokens: billed('inputTokens') + judgeCalls * typicalJudgeUsage.inputTokens,
    outputTokens: billed('outputTokens') + judgeCalls * typicalJudgeUsage.outputTokens,
    usd: spenders.reduce<number | null>((sum, { usd }) => (sum === null || usd === null ? null : sum + usd), 0),
    proposers,
    judge,
    mostRepairs: strategyOf(config).repairs * asked,
    measureCalls: conversing.calls,
    conversationEvaluations: conversing.evaluations,
    cpuHours: hours(builds * timings.buildMs + onConditions * timings.conditionMs + ofScrutinyMs),
    scrutinyCpuHours: hours(ofScrutinyMs),
    diskMb:
      ((plan.replies + plan.derived) * bytesOf.reply +
        (plan.candidates + plan.derived) * bytesOf.candidate +
        conversing.calls * bytesOf.call +
        onConditions * bytesOf.evaluation) /
      1e6,
  };
}
