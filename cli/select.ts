import type { Command } from 'commander';
import { readMatrix, type UtilityMatrix } from '../search/matrix/read-matrix.ts';
import { readVariances } from '../search/matrix/read-variances.ts';
import { UserError } from '../campaign/user-error.ts';
import { correlations } from '../statistics/correlation.ts';
import { recallCurves } from '../statistics/recall.ts';
import { estimateMean, fitScreening } from '../statistics/screening.ts';
import { wholeNumber } from './flags.ts';
import { printJson, printLine, printNotice, printTable } from './output.ts';
import { plotPath, writePlot } from './plot-file.ts';
import { printRecall, printRecallJson } from './print-recall.ts';

interface SelectOptions {
  pilots: number;
  conditions: number;
  recall?: boolean;
  variances?: string;
  plot?: string;
  json?: boolean;
}

/** The paper's values of K. */
const studiedCounts = [20, 30];

export function register(program: Command): void {
  program
    .command('select')
    .argument('<matrix>', 'a CSV file with a row a candidate: its name, then its utility on each condition')
    .requiredOption('--pilots <L>', 'how many of the first rows to learn from', wholeNumber(1))
    .requiredOption('--conditions <K>', 'how many conditions to choose', wholeNumber(1))
    .option(
      '--recall',
      'instead of the ranking, show how well each method finds the true top 10, also at K = 20 and 30',
    )
    .option(
      '--variances <file>',
      'for --recall: a CSV file with the columns condition, rateVariance and perhaps packets',
    )
    .option('--plot <file>', 'for --recall: draw the recall and the correlation, as SVG', plotPath)
    .option('--json', 'print JSON Lines')
    .action(select);
}

async function select(path: string, options: SelectOptions): Promise<void> {
  for (const flag of ['variances', 'plot'] as const) {
    if (options[flag] !== undefined && !options.recall) throw new UserError(`--${flag} needs --recall. Add it.`);
  }
  const matrix = readMatrix(path);
  const { candidates, conditions } = matrix;
  if (options.pilots > candidates.length) {
    throw new UserError(`--pilots is ${options.pilots}, but ${path} has ${candidates.length} candidates. Give fewer.`);
  }
  if (options.conditions > conditions.length) {
    printNotice(`${path} has only ${conditions.length} conditions, so all are chosen.`);
  }
  if (options.recall) await studyRecall(path, matrix, options);
  else rank(matrix, options);
}

async function studyRecall(
  path: string,
  { conditions, utilities }: UtilityMatrix,
  options: SelectOptions,
): Promise<void> {
  const { pilots, variances } = options;
  if (utilities.length < pilots + 2) {
    throw new UserError(
      `--recall needs 2 candidates besides the ${pilots} pilots, but ${path} has ${utilities.length} in all. Give fewer pilots.`,
    );
  }
  const facts = variances === undefined ? undefined : readVariances(variances, conditions);
  if (!facts) printNotice('BW-Var is left out. To include it, give --variances.');
  const conditionCounts = [options.conditions, ...studiedCounts.filter((count) => count < conditions.length)];
  const curves = recallCurves({ utilities, pilots, conditionCounts: conditionCounts.sort((a, b) => a - b), ...facts });
  const together = correlations(utilities);
  if (options.json) printRecallJson(curves, together, conditions);
  else printRecall(curves, together);
  if (options.plot === undefined) return;
  const { recallCharts } = await import('../report/charts/recall.ts');
  const { correlationChart } = await import('../report/charts/correlation.ts');
  await writePlot(options.plot, [...(await recallCharts(curves)), await correlationChart(together)]);
}

function rank({ candidates, conditions, utilities }: UtilityMatrix, options: SelectOptions): void {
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
