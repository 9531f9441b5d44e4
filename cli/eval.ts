import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { backendNames, defaults, maxRuns, seedSets } from '../campaign/defaults.ts';
import type { DomainWeights } from '../campaign/domains.ts';
import { UserError } from '../campaign/user-error.ts';
import type { MeasuringSettings, Patch } from '../evaluation/patch-outcomes.ts';
import {
  measurePatches,
  type PatchSettings,
  readConditions,
  type TraceConditions,
  type TraceSettings,
} from '../evaluation/patches.ts';
import { readingOptions } from '../traces/trace-file.ts';
import type { SeedSet } from './eval-campaign.ts';
import { printEvalSummary } from './eval-summary.ts';
import {
  lossShare,
  nonNegativeNumber,
  onlyOne,
  positiveNumber,
  repeatable,
  targetOption,
  wholeNumber,
} from './flags.ts';
import { liveLine } from './live-line.ts';
import { only } from './only.ts';
import { printJson, printNotice } from './output.ts';
import { plotPath, recordingFolder } from './plot-file.ts';
import { postponeOptimizing } from './postpone-optimizing.ts';
import { addReadingFlags } from './trace-flags.ts';

/** What is shown of the measurements. */
export interface OutputFlags {
  only?: string[];
  plot?: string;
  record?: string;
  json?: boolean;
}

interface Flags extends Partial<Omit<TraceSettings, 'seed' | 'scale'>>, MeasuringSettings, OutputFlags {
  scale: number;
  scenarios?: string;
  runs?: number;
  campaign?: string;
  seedSet?: SeedSet;
  latencyWeight: number;
}

/** A scenario file or a campaign says all of this itself. */
const traceFlags = ['traces', 'queueBytes', 'scale', 'rttMs', 'randomLoss', 'latencyWeight', ...readingOptions];

export function register(program: Command): void {
  const command = program
    .command('eval')
    .argument(
      '<candidate...>',
      "stock, cubic, a stored candidate's id, or files with update blocks, a unified diff or a whole bbr.c or cubic.c",
    )
    .option('--traces <path...>', 'trace files or folders')
    .addOption(
      new Option('--scenarios <file>', 'a scenario file, in place of traces').argParser(onlyOne).conflicts(traceFlags),
    )
    .addOption(
      new Option('--runs <n>', `runs of each scenario (default: ${defaults.runs})`)
        .argParser(wholeNumber(1, maxRuns))
        .conflicts(['traces', 'campaign']),
    )
    .addOption(
      new Option('--campaign <file>', "a campaign's file or name, for its conditions, load and objective")
        .argParser(onlyOne)
        .conflicts([...traceFlags, 'scenarios', 'target']),
    )
    .addOption(
      new Option('--seed-set <name>', "which of the campaign's sets of seeds (default: report)")
        .choices(seedSets)
        .conflicts(['traces', 'scenarios']),
    )
    .addOption(targetOption())
    .option(
      '--queue-bytes <n>',
      "a queue size; repeatable (default: the traces' mean BDP, and half of it)",
      repeatable(wholeNumber(1)),
    )
    .option('--scale <x>', "multiplies the traces' rates", positiveNumber, 1)
    .option(
      '--rtt-ms <n>',
      `a round-trip time; repeatable (default: ${defaults.network.rttMs})`,
      repeatable(wholeNumber(2, 2000)),
    )
    .option(
      '--random-loss <share>',
      'a share of packets toward the client that is lost by chance; repeatable (default: 0)',
      repeatable(lossShare),
    )
    .addOption(new Option('--backend <name>', 'how to emulate').choices(backendNames).default('virtual'))
    .option('--seed <n>', 'the same seed gives the same virtual figures', wholeNumber(0), 1)
    .option('--jobs <n>', 'measurements at once (default: by the cores)', wholeNumber(1, 4096))
    .option(
      '--latency-weight <x>',
      "latency's weight in the utility",
      nonNegativeNumber,
      defaults.utility.latencyWeight,
    )
    .option('--only <name>', 'measure only this scenario or trace; repeatable', repeatable(String))
    .option(
      '--plot <file>',
      'draw each scenario, or a download on the best, median and worst condition, as SVG',
      plotPath,
    )
    .option('--record <folder>', 'write every run over time as CSV, SVG and qlog', recordingFolder)
    .option('--json', 'print JSON Lines');
  addReadingFlags(command).action(evaluateAll);
}

async function evaluateAll(candidates: string[], flags: Flags, command: Command): Promise<void> {
  const { traces, scenarios, campaign, runs = defaults.runs, latencyWeight } = flags;
  if (flags.record && flags.backend !== 'virtual') {
    throw new UserError('Only runs in virtual time can be recorded. Leave out --record or --backend.');
  }
  if (scenarios !== undefined) {
    const { evalScenarios } = await import('./eval-scenarios.ts');
    await evalScenarios(await patchesOf(candidates), scenarios, { ...flags, runs });
  } else if (campaign !== undefined) {
    const { replayOf } = await import('./eval-campaign.ts');
    const { config, settings, ...conditions } = await replayOf(campaign, flags.seedSet ?? 'report', printNotice);
    const isGiven = (flag: keyof Flags): boolean => command.getOptionValueSource(flag) === 'cli';
    const given = {
      ...(isGiven('seed') && { seed: flags.seed, stockSeeds: [] }),
      ...((isGiven('backend') || flags.record) && { backend: flags.backend }),
    };
    const patches = await patchesOf(candidates, config.name);
    await evalConditions(patches, conditions, { ...flags, ...settings, ...given }, config.utility.domains);
  } else if (traces) {
    const { rttMs = defaults.network.rttMs, randomLoss = 0 } = flags;
    const conditions = readConditions({ ...flags, traces, rttMs, randomLoss }, printNotice);
    const settings = { ...flags, load: defaults.load, utility: { latencyWeight } };
    await evalConditions(await patchesOf(candidates), conditions, settings);
  } else throw new UserError('Say what to measure on, with --traces, --scenarios or --campaign.');
}

/** A file comes before a stored candidate of the same name. The store is slow to load, so only an id loads it. */
async function patchesOf(candidates: string[], campaign?: string): Promise<Patch[]> {
  const patches: Patch[] = [];
  for (const name of candidates) {
    const isStored = /^([\da-fA-F]+|tuned)$/.test(name) && !existsSync(name);
    patches.push(isStored ? await (await import('./stored-patches.ts')).storedPatch(name, campaign) : name);
  }
  return patches;
}

async function evalConditions(
  patches: Patch[],
  { conditions: all, schedules }: TraceConditions,
  { only: names, plot, record, json, ...settings }: PatchSettings & OutputFlags,
  weights?: DomainWeights,
): Promise<void> {
  const line = liveLine();
  const conditions = only(names, all, ({ trace }) => trace);
  postponeOptimizing();
  const evaluated = await measurePatches(patches, { conditions, schedules }, settings, {
    notify: line.notice,
    onProgress: (measured, of) => line.show(`measured ${measured} of ${of}`),
    onResult({ rows }) {
      line.close();
      if (json) rows.forEach(printJson);
    },
  });
  if (!json)
    printEvalSummary(
      evaluated.results.map(({ rows }) => rows),
      weights,
    );
  if (plot) await (await import('./eval-plot.ts')).plotEval(plot, evaluated, settings);
  if (record) await (await import('./eval-recordings.ts')).writeRecordings(record, evaluated.results);
}
