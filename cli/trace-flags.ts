import { Option, type Command } from 'commander';
import { defaults, rateUnits, timeUnits } from '../campaign/defaults.ts';
import type { TraceSettings } from '../evaluation/patches.ts';
import { readingOptions } from '../traces/trace-file.ts';
import { lossShare, nonNegativeNumber, positiveNumber, repeatable, wholeNumber } from './flags.ts';

export interface TraceFlags extends Partial<TraceSettings> {
  scale: number;
  seed: number;
  latencyWeight: number;
}

/** A scenario file or a campaign says all of this itself. */
export const traceFlags = ['traces', 'queueBytes', 'scale', 'rttMs', 'randomLoss', 'latencyWeight', ...readingOptions];

/** The flags that say what a trace file does not. */
export function addReadingFlags(command: Command): Command {
  return command
    .option('--column <name>', "the rate's column, by name or counted from 1, where the file does not say")
    .addOption(new Option('--unit <unit>', "the rate's unit, where the file does not say").choices(rateUnits))
    .option('--time-column <name>', "the time's column, by name or counted from 1, where the file does not say")
    .addOption(new Option('--time-unit <unit>', "the time's unit, where the file does not say").choices(timeUnits));
}

/** The flags that make conditions of traces, and score a controller on them. */
export function addTraceFlags(command: Command): Command {
  command
    .option('--traces <path...>', 'trace files or folders')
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
    .option(
      '--latency-weight <x>',
      "latency's weight in the utility",
      nonNegativeNumber,
      defaults.utility.latencyWeight,
    );
  return addReadingFlags(command);
}

export function traceSettingsOf(traces: TraceSettings['traces'], flags: TraceFlags): TraceSettings {
  const { rttMs = defaults.network.rttMs, randomLoss = 0 } = flags;
  return { ...flags, traces, rttMs, randomLoss };
}
