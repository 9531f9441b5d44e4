import { type Command, Option } from 'commander';
import { backendNames, defaults, maxRuns, seedSets, suiteNames } from '../campaign/defaults.ts';
import type { DomainWeights } from '../campaign/domains.ts';
import type { ReadingName } from '../campaign/readings.ts';
import { limitsOf } from '../campaign/requirements.ts';
import { UserError } from '../campaign/user-error.ts';
import type { MeasuringSettings, Patch } from '../evaluation/patch-outcomes.ts';
import { measurePatches, type PatchSettings, readConditions, type TraceConditions } from '../evaluation/patches.ts';
import type { SeedSet } from './eval-campaign.ts';
import { printEvalSummary } from './eval-summary.ts';
import { onlyOne, repeatable, replyForms, targetOption, wholeNumber } from './flags.ts';
import { liveLine } from './live-line.ts';
import { only } from './only.ts';
import { printJson, printNotice } from './output.ts';
import { patchesOf } from './patch-names.ts';
import { plotPath, recordingFolder } from './plot-file.ts';
import { postponeOptimizing } from './postpone-optimizing.ts';
import type { ScenarioSourceFlags } from './scenario-source.ts';
import { addTraceFlags, traceFlags, type TraceFlags, traceSettingsOf } from './trace-flags.ts';

/** What is shown of the measurements. */
export interface OutputFlags {
  only?: string[];
  plot?: string;
  record?: string;
  json?: boolean;
}

interface Flags extends TraceFlags, MeasuringSettings, ScenarioSourceFlags, OutputFlags {
  runs?: number;
  campaign?: string;
  seedSet?: SeedSet;
}

export function register(program: Command): void {
  const command = program
    .command('eval')
    .argument('<candidate...>', `stock, cubic, repaired, a stored candidate's id, or files with ${replyForms}`)
    .addOption(
      new Option('--scenarios <file>', 'a scenario file, in place of traces').argParser(onlyOne).conflicts(traceFlags),
    )
    .addOption(
      new Option('--suite <name>', 'a suite of scenarios that comes with ccforge')
        .choices(suiteNames)
        .conflicts([...traceFlags, 'scenarios', 'campaign']),
    )
    .addOption(
      new Option('--runs <n>', `runs of each scenario (default: ${defaults.runs})`).argParser(wholeNumber(1, maxRuns)),
    )
    .addOption(
      new Option('--campaign <file>', "a campaign's file or name, for its conditions, load and objective")
        .argParser(onlyOne)
        .conflicts([...traceFlags, 'scenarios', 'target']),
    )
    .addOption(
      new Option('--seed-set <name>', "which of the campaign's sets of seeds (default: report)")
        .choices(seedSets)
        .conflicts(['traces', 'scenarios', 'suite']),
    )
    .addOption(targetOption())
    .addOption(new Option('--backend <name>', 'how to emulate').choices(backendNames).default('virtual'))
    .option('--seed <n>', 'the same seed gives the same virtual figures', wholeNumber(0), 1)
    .option('--jobs <n>', 'measurements at once (default: by the cores)', wholeNumber(1, 4096))
    .option('--only <name>', 'measure only this scenario or trace; repeatable', repeatable(String))
    .option(
      '--plot <file>',
      'draw each scenario, or a download on the best, median and worst condition, as SVG',
      plotPath,
    )
    .option('--record <folder>', 'write every run over time as CSV, SVG and qlog', recordingFolder)
    .option('--json', 'print JSON Lines');
  addTraceFlags(command).action(evaluateAll);
}

async function evaluateAll(candidates: string[], flags: Flags, command: Command): Promise<void> {
  const { traces, scenarios, campaign, runs = defaults.runs, latencyWeight } = flags;
  if (flags.runs !== undefined && (traces || campaign !== undefined)) {
    throw new UserError(
      `--runs cannot be used with ${traces ? '--traces' : '--campaign'}, where each condition gets a fixed set of downloads and requests. ` +
        'For other runs, change --seed, or name the trace in a file for --scenarios.',
    );
  }
  if (flags.record && flags.backend !== 'virtual') {
    throw new UserError('Only runs in virtual time can be recorded. Leave out --record or --backend.');
  }
  if (scenarios !== undefined || flags.suite) {
    const { evalScenarios } = await import('./eval-scenarios.ts');
    await evalScenarios(await patchesOf(candidates), { ...flags, runs });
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
    const conditions = readConditions(traceSettingsOf(traces, flags), printNotice);
    const settings = { ...flags, load: defaults.load, utility: { latencyWeight } };
    await evalConditions(await patchesOf(candidates), conditions, settings);
  } else throw new UserError('Say what to measure on, with --traces, --scenarios, --suite or --campaign.');
}

async function evalConditions(
  patches: Patch[],
  { conditions: all, schedules }: TraceConditions,
  { only: names, plot, record, json, ...settings }: PatchSettings & OutputFlags,
  domains?: DomainWeights,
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
  const readings = [
    ...conditions.flatMap(({ searched }) => Object.keys(searched?.terms ?? {}) as ReadingName[]),
    ...limitsOf(settings).map(({ metric }) => metric),
  ];
  if (!json)
    printEvalSummary(
      evaluated.results.map(({ rows }) => rows),
      { domains, tailWeight: settings.utility.tailWeight, readings },
    );
  if (plot) await (await import('./eval-plot.ts')).plotEval(plot, evaluated, settings);
  if (record) await (await import('./eval-recordings.ts')).writeRecordings(record, evaluated.results);
}
