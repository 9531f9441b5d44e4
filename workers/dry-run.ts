import { mostChances } from '../evaluation/capacity.ts';
import { backends } from '../evaluation/backends/index.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import { sourceHash } from '../candidates/patch/hash.ts';
import { measurementOn } from '../scenarios/measurement.ts';
import { requireEmulableCampaign } from '../search/admission/emulable.ts';
import { pairCount } from '../proposers/judge/pairs.ts';
import { typicalJudgeUsage } from '../proposers/judge/prompt.ts';
import { turnCounts } from '../proposers/turns.ts';
import { typicalUsage, usdOf } from '../proposers/model/cost.ts';
import { priceOf, traitsOf } from '../proposers/kinds.ts';
import { typicalPrompt } from '../proposers/brief/typical-prompt.ts';
import { settingCount } from '../campaign/grid.ts';
import { capacitiesOf, type Plan, planOf, repliesPerParent } from '../campaign/plan.ts';
import { proposerNames } from '../campaign/proposer-names.ts';
import { loadOf, type Setup } from '../campaign/setup.ts';
import type { Source } from '../campaign/source.ts';
import { strategyOf } from '../campaign/strategy.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { compile } from '../emulator/toolchain/compile.ts';
import { stockSource } from '../emulator/toolchain/msquic.ts';
import type { Inputs } from '../store/inputs.ts';
import { conversationUsage, conversationWork } from './dry-run-conversations.ts';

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
  diskMb: number;
}

// The paper's models compiled 5% to 55% of the time. Newer ones do far better, and CPU time is better overestimated.
const candidatesPerReply = 0.9;
/** A call's version is compiled, and its review runs the compiler about twice more. */
const buildsPerCall = 3;
const timedConditions = 24;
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

/** Times stock on this machine, on conditions spread evenly from the slowest link to the fastest. */
async function timeStock(
  { setup, schedules }: Inputs,
  stock: Source,
  notify: Notify,
): Promise<{ buildMs: number; conditionMs: number }> {
  await backends.virtual.prepare(notify);
  await compile(stock, notify);
  const startMs = performance.now();
  const built = await compile(stock, notify);
  if (built.status !== 'ok') throw new Error(`Stock does not build: ${built.reason}`);
  const buildMs = performance.now() - startMs;

  const load = loadOf(setup.config);
  const sorted = setup.conditions
    .map((condition) => ({
      condition,
      chances: mostChances(schedules.get(condition.scheduleHash)!, load.downloadS * 1000),
    }))
    .sort((a, b) => a.chances - b.chances);
  const count = Math.min(timedConditions, sorted.length);
  const experiments = Array.from({ length: count }, (_, rank) =>
    measurementOn(sorted[Math.floor(((rank + 0.5) * sorted.length) / count)]!.condition, load),
  );
  const controller = { sourceHash: sourceHash(stock), binary: built.binary };
  // In Cubic's place, stock takes about as long as Cubic would.
  const controls = { cubic: built.binary };
  const evaluation = { backend: backends.virtual, experiments, schedules, controls, seed: setup.config.seed };
  const measuringMs = performance.now();
  await new Evaluator({ notify, jobs: 1 }).evaluate(controller, evaluation);
  return { buildMs, conditionMs: (performance.now() - measuringMs) / count };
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
  const { buildMs, conditionMs } = await timeStock(inputs, stock, notify);
  const conversing = conversationWork(inputs, replies);
  const evaluations = plan.evaluations + conversing.evaluations + plan.verificationEvaluations;
  const builds = plan.candidates + plan.derived + settingCount(config) + buildsPerCall * conversing.calls;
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
    cpuHours: (orchestration * (builds * buildMs + evaluations * conditionMs)) / 3.6e6,
    diskMb:
      ((plan.replies + plan.derived) * bytesOf.reply +
        (plan.candidates + plan.derived) * bytesOf.candidate +
        conversing.calls * bytesOf.call +
        evaluations * bytesOf.evaluation) /
      1e6,
  };
}
