import { type Command, Option } from 'commander';
import { backendNames, defaults } from '../campaign/defaults.ts';
import { measurePatches, type PatchSettings, readConditions } from '../evaluation/patches.ts';
import { printEvalSummary } from './eval-summary.ts';
import { lossShare, nonNegativeNumber, positiveNumber, targetOption, wholeNumber } from './flags.ts';
import { liveLine } from './live-line.ts';
import { printJson } from './output.ts';
import { plotPath } from './plot-file.ts';
import { postponeOptimizing } from './postpone-optimizing.ts';
import { addReadingFlags } from './trace-flags.ts';

interface Flags extends Omit<PatchSettings, 'load' | 'utility'> {
  latencyWeight: number;
  plot?: string;
  json?: boolean;
}

export function register(program: Command): void {
  const queueBytes = (text: string, earlier: number[] = []): number[] => [...earlier, wholeNumber(1)(text)];
  const command = program
    .command('eval')
    .argument('<candidate...>', 'stock, cubic, or files with update blocks, a unified diff or a whole bbr.c or cubic.c')
    .requiredOption('--traces <path...>', 'trace files or folders')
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

async function evaluateAll(patches: string[], { latencyWeight, plot, json, ...options }: Flags): Promise<void> {
  const settings = { ...options, load: defaults.load, utility: { latencyWeight } };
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
