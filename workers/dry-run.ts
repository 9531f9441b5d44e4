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
import { renderPrompt } from '../proposers/prompt.ts';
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
  cpuHours: number;
  diskMb: number;
}

// The paper's models compiled 5% to 55% of the time. Newer ones do far better, and CPU time is better overestimated.
const candidatesPerReply = 0.9;
const timedConditions = 24;
// Node, the store and the Temporal server add this much to the builds and evaluations; see docs/measurements.md.
const orchestration = 1.16;
// Measured on SQLite stores, with their indexes; a candidate has a patch and a binary.
const bytesOf = { reply: 4500, candidate: 7500, evaluation: 200 };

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
  const { config, conditions, heldOut, promptTemplate } = inputs.setup;
  requireEmulableCampaign(inputs.setup);
  const plan = planOf(inputs.setup, candidatesPerReply);
  const stock = await stockSource(config.target, notify);
  const prompt = renderPrompt(stock, promptTemplate ?? undefined);
  const usage = typicalUsage(prompt);
  const [names, replies] = [proposerNames(config.proposers), repliesByProposer(inputs.setup, plan.replies)];
  const proposers = config.proposers.map((proposer, index) => {
    const eachUsd = traitsOf(proposer).lacksPrice ? null : priceOf(proposer).usdFor(usage);
    const count = replies[index] ?? 0;
    return { name: names[index] ?? '', replies: count, usd: eachUsd === null ? null : eachUsd * count };
  });
  const calls = config.proposers.reduce(
    (sum, proposer, index) => sum + (traitsOf(proposer).billedByTokens ? (replies[index] ?? 0) : 0),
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
  const builds = plan.candidates + plan.derived + settingCount(config);
  return {
    ...{ name: config.name, conditions: conditions.length, heldOutConditions: heldOut.length, ...plan },
    calls: calls + judgeCalls,
    inputTokens: calls * usage.inputTokens + judgeCalls * typicalJudgeUsage.inputTokens,
    outputTokens: calls * usage.outputTokens + judgeCalls * typicalJudgeUsage.outputTokens,
    usd: spenders.reduce<number | null>((sum, { usd }) => (sum === null || usd === null ? null : sum + usd), 0),
    proposers,
    judge,
    mostRepairs: strategyOf(config).repairs * asked,
    cpuHours: (orchestration * (builds * buildMs + plan.evaluations * conditionMs)) / 3.6e6,
    diskMb:
      ((plan.replies + plan.derived) * bytesOf.reply +
        (plan.candidates + plan.derived) * bytesOf.candidate +
        plan.evaluations * bytesOf.evaluation) /
      1e6,
  };
}
