import { backends } from '../evaluation/backends/index.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import { traitsOf } from '../proposers/kinds.ts';
import { judgePrompt } from '../proposers/judge/prompt.ts';
import { typicalPrompt } from '../proposers/brief/typical-prompt.ts';
import type { CampaignConfig } from '../campaign/schema.ts';
import type { Setup } from '../campaign/setup.ts';
import { UserError } from '../campaign/user-error.ts';
import { compileStock } from '../emulator/toolchain/controls.ts';
import { toolchain, toolchainMismatch } from '../emulator/toolchain/identity.ts';
import { program } from '../emulator/toolchain/programs.ts';
import type { Campaign } from '../store/campaigns.ts';
import { conditionsOf, schedulesOf } from '../scenarios/conditions.ts';
import { measurementOn } from '../scenarios/measurement.ts';
import { loadTraceSet } from '../traces/load.ts';
import { printNotice } from './output.ts';

/** A missing key is worth saying before minutes of building. With another proposer left, the campaign goes on. */
export function requireKeys({ proposers, judge }: CampaignConfig): void {
  const missing = proposers.flatMap((proposer) => traitsOf(proposer).obstacle?.() ?? []);
  if (missing.length === proposers.length) throw new UserError([...new Set(missing)].join('\n'));
  // The judge is first asked when the search is over, which may be days from now.
  const judgeLacks = judge && traitsOf(judge).obstacle?.();
  if (judgeLacks) printNotice(`The judge will rate nothing. ${judgeLacks}`);
}

async function measureOnce(): Promise<void> {
  // Compiled afresh, which proves the compiler too.
  const stock = { sourceHash: 'stock', binary: await compileStock('bbr', printNotice) };
  const traces = loadTraceSet({ domain: 'trial', scale: 1, synthetic: { count: 1, meanMbps: 5 } }, 1, printNotice);
  const load = { downloads: 1, downloadS: 1, requestsS: 1 };
  const experiments = conditionsOf(traces, { rttMs: 20, queueBytes: [50_000] }).map((each) =>
    measurementOn(each, load),
  );
  const evaluation = { backend: backends.virtual, experiments, schedules: schedulesOf(traces), seed: 1 };
  for (const { status, reason } of await new Evaluator({ notify: printNotice }).evaluate(stock, evaluation)) {
    if (status !== 'ok') throw new UserError(`The emulator cannot run MsQuic's own BBR on this machine: ${reason}.`);
  }
}

/** Builds the emulator and takes a tiny measurement, so that a machine which cannot measure says so at once. */
export async function proveEmulator(triesLeft = 3): Promise<void> {
  try {
    await measureOnce();
  } catch (error) {
    // No workflow retries this yet, and one killed process proves nothing.
    if (error instanceof UserError || triesLeft === 1) throw error;
    await proveEmulator(triesLeft - 1);
  }
}

async function requireBudgetForOneRequest(setup: Setup): Promise<void> {
  const { config } = setup;
  const prompt = await typicalPrompt(setup, printNotice);
  const requests = config.proposers.map((proposer) => ({ proposer, prompt }));
  if (config.judge) requests.push({ proposer: config.judge, prompt: judgePrompt('', '') });
  for (const request of requests) {
    const { defaultName, billedByTokens, price } = traitsOf(request.proposer);
    const mostUsd = billedByTokens && price ? price.mostUsd(request.prompt) : 0;
    if (mostUsd <= (config.budget.usd ?? Infinity)) continue;
    throw new UserError(
      `One request to ${defaultName} can cost up to $${mostUsd.toFixed(2)}, which is more than budget.usd. ` +
        "Raise the budget, or lower that model's maxTokens.",
    );
  }
}

/** All that this host needs to work on the campaign. */
export async function preflight(campaign: Setup & Pick<Campaign, 'name' | 'controls'>): Promise<void> {
  const { name, config, controls } = campaign;
  const mismatch = controls && toolchainMismatch(name, controls, await toolchain(printNotice));
  if (mismatch) throw new UserError(mismatch);
  await requireBudgetForOneRequest(campaign);
  await proveEmulator();
  if (config.verify.finalists === 0) return;
  await program('sanitized', printNotice);
  await backends[config.verify.backend].prepare(printNotice);
}
