import type { Command } from 'commander';
import { demoCampaign } from '../campaign/demo.ts';
import { parseCampaign, readCampaign } from '../campaign/read-campaign.ts';
import { traitsOf } from '../proposers/kinds.ts';
import { findCampaign } from '../store/campaigns.ts';
import { review } from '../search/admission/admit.ts';
import { type Estimate, estimateCampaign } from '../workers/dry-run.ts';
import { readInputs } from '../search/admission/read-inputs.ts';
import type { RunFlags } from './run-to-end.ts';
import { counted, dollars } from '../report/figures.ts';
import { countOf } from '../report/wording.ts';
import { wholeNumber } from './flags.ts';
import { printJson, printLine, printNotice } from './output.ts';
import { requireKeys } from './preflight.ts';
import { withStore } from './with-store.ts';

export function register(program: Command): void {
  program
    .command('run')
    .argument('[file]', 'the campaign file (default: a small demo that needs no model)')
    .option('--dry-run', 'estimate calls, tokens, dollars, CPU hours and disk, and start nothing')
    .option('--jobs <n>', 'compiles and virtual runs at once (default: the usable cores)', wholeNumber(1, 4096))
    .option('--no-worker', 'leave the work to `ccforge worker` processes')
    .option('--json', 'print JSON Lines')
    .action(run);
}

function printEstimate(estimate: Estimate, budgetUsd: number | undefined): void {
  const priced = (usd: number | null): string => (usd === null ? 'no price given' : dollars(usd));
  printLine(`${estimate.name}: ${estimate.conditions} conditions to search on, ${estimate.heldOutConditions} held out`);
  printLine(`${countOf(estimate.replies, 'reply', 'replies')}, and ${countOf(estimate.calls, 'call')} to a model`);
  for (const { name, replies, usd } of estimate.proposers)
    printLine(`  ${name}: ${countOf(replies, 'reply', 'replies')}, ${priced(usd)}`);
  const { judge } = estimate;
  if (judge)
    printLine(`  ${judge.name}, the judge: ${counted(judge.calls)} model-labelled ratings, ${priced(judge.usd)}`);
  const tokens = `${counted(estimate.inputTokens)} tokens in, ${counted(estimate.outputTokens)} out, without reasoning`;
  printLine(`${estimate.inputTokens > 0 ? tokens : 'In all'}: ${priced(estimate.usd)}`);
  if (estimate.measureCalls > 0)
    printLine(
      `If every conversation uses its quota: ${countOf(estimate.measureCalls, 'call')} of measure, which all these figures count`,
    );
  if (estimate.mostRepairs > 0)
    printLine(`Repairs come on top: at most ${countOf(estimate.mostRepairs, 'reply', 'replies')}, if nothing compiles`);
  printLine(
    `${counted(estimate.evaluations)} evaluations: ${estimate.cpuHours.toFixed(2)} CPU hours, ${estimate.diskMb < 1 ? 'under 1' : counted(estimate.diskMb)} MB of disk`,
  );
  const challenges = estimate.checks.challenges + estimate.finalists;
  if (estimate.scrutinyCpuHours > 0)
    printLine(
      `Suites and ${countOf(challenges, 'challenge')} take ${estimate.scrutinyCpuHours.toFixed(2)} of those CPU hours`,
    );
  const overUsd = (estimate.usd ?? 0) - (budgetUsd ?? Infinity);
  if (overUsd > 0)
    printLine(`budget.usd will end the ${overUsd > (judge?.usd ?? 0) ? 'search' : 'judging'} early, at $${budgetUsd}.`);
}

async function run(file: string | undefined, flags: RunFlags & { dryRun?: boolean }): Promise<void> {
  const config = file === undefined ? parseCampaign(demoCampaign, '.') : readCampaign(file);
  if (file === undefined)
    printNotice(
      'The demo: synthetic traces, and an offline mutator in the place of a model. A winner must keep its share of a link beside Cubic.',
    );
  const inputs = readInputs(config, printNotice);
  if (flags.dryRun) {
    for (const warning of new Set(config.proposers.flatMap((each) => traitsOf(each).warning?.() ?? [])))
      printNotice(warning);
    const estimate = await estimateCampaign(inputs, printNotice);
    return flags.json ? printJson(estimate) : printEstimate(estimate, config.budget.usd);
  }
  await withStore(async (store) => {
    const stored = await findCampaign(store.db, config.name);
    if (flags.worker && stored?.state !== 'finished') requireKeys(config);
    const admission = await review(store.db, inputs, printNotice);
    const { runToEnd } = await import('./run-to-end.ts');
    await runToEnd(store, admission, flags);
  });
}
