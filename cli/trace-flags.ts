import { Option, type Command } from 'commander';
import { rateUnits, timeUnits } from '../campaign/defaults.ts';

/** The flags that say what a trace file does not. */
export function addReadingFlags(command: Command): Command {
  return command
    .option('--column <name>', "the rate's column, by name or counted from 1, where the file does not say")
    .addOption(new Option('--unit <unit>', "the rate's unit, where the file does not say").choices(rateUnits))
    .option('--time-column <name>', "the time's column, by name or counted from 1, where the file does not say")
    .addOption(new Option('--time-unit <unit>', "the time's unit, where the file does not say").choices(timeUnits));
}
