import type { Command } from 'commander';
import { readMatrix } from '../activities/select/read-matrix.ts';
import { UserError } from '../campaign/user-error.ts';
import { estimateMean, fitScreening } from '../statistics/screening.ts';
import { wholeNumber } from './flags.ts';
import { printJson, printLine, printNotice, printTable } from './output.ts';

interface SelectOptions {
  pilots: number;
  conditions: number;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('select')
    .description('choose the most telling conditions of a utility matrix, and rank its candidates by them')
    .argument('<matrix>', 'a CSV file with a row a candidate: its name, then its utility on each condition')
    .requiredOption('--pilots <L>', 'how many of the first rows to learn from', wholeNumber(1))
    .requiredOption('--conditions <K>', 'how many conditions to choose', wholeNumber(1))
    .option('--json', 'print JSON Lines')
    .action(select);
}

function select(path: string, options: SelectOptions): void {
  const { candidates, conditions, utilities } = readMatrix(path);
  if (options.pilots > candidates.length) {
    throw new UserError(`--pilots is ${options.pilots}, but ${path} has ${candidates.length} candidates. Give fewer.`);
  }
  if (options.conditions > conditions.length) {
    printNotice(`${path} has only ${conditions.length} conditions, so all are chosen.`);
  }
  const screening = fitScreening(utilities.slice(0, options.pilots), options.conditions);
  const chosen = screening.conditions.map((column) => conditions[column]!);
  const ranked = utilities
    .map((row, index) => {
      const pilot = index < options.pilots;
      const observed = screening.conditions.map((column) => row[column]!);
      const mean = pilot ? row.reduce((sum, value) => sum + value) / row.length : estimateMean(screening, observed);
      return { name: candidates[index]!, pilot, mean };
    })
    .sort((a, b) => b.mean - a.mean);

  if (options.json) {
    printJson({
      conditions: chosen,
      ranking: ranked.map(({ name }) => name),
      estimates: ranked.map(({ mean }) => mean),
    });
    return;
  }
  printLine(`Chose ${chosen.length} of ${conditions.length} conditions: ${chosen.join(', ')}\n`);
  printTable(
    ['rank', 'candidate', 'mean utility', 'from'],
    ranked.map(({ name, pilot, mean }, index) => [
      index + 1,
      name,
      mean.toFixed(4),
      pilot ? 'all conditions' : 'estimate',
    ]),
  );
}
