import { type Command, Option } from 'commander';
import { backendNames, defaults, maxRuns } from '../campaign/defaults.ts';
import { UserError } from '../campaign/user-error.ts';
import { measurePatches, type PatchSettings, readConditions } from '../evaluation/patches.ts';
import { readingOptions } from '../traces/trace-file.ts';
import { printEvalSummary } from './eval-summary.ts';
import { lossShare, nonNegativeNumber, onlyOne, positiveNumber, targetOption, wholeNumber } from './flags.ts';
import { liveLine } from './live-line.ts';
import { printJson } from './output.ts';
import { plotPath } from './plot-file.ts';
import { postponeOptimizing } from './postpone-optimizing.ts';
import { addReadingFlags } from './trace-flags.ts';

interface Flags extends Omit<PatchSettings, 'traces' | 'load' | 'utility'> {
  traces?: string[];
  scenarios?: string;
  runs?: number;
  latencyWeight: number;
  plot?: string;
  json?: boolean;
}

/** A scenario file says all of this itself. */
const traceFlags = ['traces', 'queueBytes', 'scale', 'rttMs', 'randomLoss', 'latencyWeight', 'plot', ...readingOptions];

export function register(program: Command): void {
  const queueBytes = (text: string, earlier: number[] = []): number[] => [...earlier, wholeNumber(1)(text)];
  const command = program
    .command('eval')
    .argument('<candidate...>', 'stock, cubic, or files with update blocks, a unified diff or a whole bbr.c or cubic.c')
    .option('--traces <path...>', 'trace files or folders')
    .addOption(
      new Option('--scenarios <file>', 'a scenario file, in place of traces').argParser(onlyOne).conflicts(traceFlags),
    )
    .addOption(
      new Option('--runs <n>', `runs of each scenario (default: ${defaults.runs})`)
        .argParser(wholeNumber(1, maxRuns))
        .conflicts('traces'),
    )
    .addOption(targetOption())
    .option('--queue-bytes <n>', "a queue size; repeatable (default: the traces' mean BDP, and half of it)", queueBytes)
    .option('--scale <x>', "multiplies the traces' rates", positiveNumber, 1)
    .option('--rtt-ms <n>', 'the round-trip time', wholeNumber(2, 2000), defaults.network.rttMs)
    .option('--random-loss <share>', 'the share of packets toward the client that is lost by chance', lossShare, 0)
    .addOption(new Option('--backend <name>', 'how to emulate').choices(backendNames).default('virtual'))
    .option('--seed <n>', 'the same seed gives the same virtual figures', wholeNumber(0), 1)
    .option('--jobs <n>', 'measurements at once (default: by the cores)', wholeNumber(1, 4096))
    .option(
      '--latency-weight <x>',
      "latency's weight in the utility",
      nonNegativeNumber,
      defaults.utility.latencyWeight,
    )
    .option('--plot <file>', 'draw a download on the best, median and worst condition, as SVG', plotPath)
    .option('--json', 'print JSON Lines');
  addReadingFlags(command).action(evaluateAll);
}

async function evaluateAll(patches: string[], flags: Flags): Promise<void> {
  const { traces, scenarios, runs = defaults.runs, latencyWeight, plot, json, ...options } = flags;
  if (scenarios !== undefined)
    return (await import('./eval-scenarios.ts')).evalScenarios(patches, scenarios, { ...flags, runs });
  if (!traces) throw new UserError('Say what to measure on, with --traces or --scenarios.');
  const settings = { ...options, traces, load: defaults.load, utility: { latencyWeight } };
  const line = liveLine();
  const conditions = readConditions(settings, line.notice);
  postponeOptimizing();
  const evaluated = await measurePatches(patches, conditions, settings, {
    notify: line.notice,
    onProgress: (measured, of) => line.show(`measured ${measured} of ${of}`),
    onResult({ rows }) {
      line.close();
      if (json) rows.forEach(printJson);
    },
  });
  if (!json) printEvalSummary(evaluated.results.map(({ rows }) => rows));
  if (plot) await (await import('./eval-plot.ts')).plotEval(plot, evaluated, settings);
}
