import { Matrix } from 'ml-matrix';
import { conditionalWeights, fitCovariance } from './gaussian.ts';
import { chooseGreedily } from './greedy.ts';
import { seededRandom, shuffled } from './random.ts';

/** Which conditions to measure, and how their utilities give the expected mean over all conditions. Plain JSON. */
export interface Screening {
  /** Column indexes, the most telling first. */
  conditions: number[];
  intercept: number;
  /** One for each of `conditions`. */
  weights: number[];
}

/** Columns that the pilots cannot tell apart, and their joint weight in the estimate. */
interface Group {
  columns: number[];
  weight: number;
}

/** When every condition is measured anyway, ordering more than these would cost cubic time for nothing. */
const maxOrderedOfAll = 500;

/** Fits a Gaussian to the pilots' utilities, a row a pilot and a column a condition, and chooses conditions by it. */
export function fitScreening(pilots: number[][], conditionCount: number): Screening {
  checkInput(pilots, conditionCount);
  const utilities = new Matrix(pilots);
  const { varying, constant } = groupColumns(utilities);
  const modelled = chooseGroups(utilities, varying, conditionCount);

  // Places left over go to columns of which the pilots say nothing new, at random.
  const taken = new Set(modelled.map(({ columns }) => columns[0]!));
  const spare = shuffled([...pilots[0]!.keys()], seededRandom('screening')).filter((column) => !taken.has(column));
  const conditions = new Set([...taken, ...spare].slice(0, conditionCount));

  const weightOf = new Map<number, number>();
  for (const { columns, weight } of [...modelled, constant]) {
    const measured = columns.filter((column) => conditions.has(column));
    for (const column of measured) weightOf.set(column, weight / measured.length);
  }
  const means = utilities.mean('column');
  const intercept = [...weightOf].reduce((rest, [column, weight]) => rest - weight * means[column]!, utilities.mean());
  return { conditions: [...conditions], intercept, weights: [...conditions].map((column) => weightOf.get(column)!) };
}

/** The expected mean over all conditions, given the utilities on `screening.conditions`, in that order. */
export function estimateMean({ intercept, weights }: Screening, observed: number[]): number {
  if (observed.length !== weights.length) {
    throw new RangeError(`The estimate needs ${weights.length} utilities, not ${observed.length}.`);
  }
  return weights.reduce((sum, weight, index) => sum + weight * observed[index]!, intercept);
}

function checkInput(pilots: number[][], conditionCount: number): void {
  const width = pilots[0]?.length;
  if (!width || !pilots.every((row) => row.length === width && row.every(Number.isFinite))) {
    throw new RangeError('Screening needs at least one pilot, and a finite utility for each pilot on each condition.');
  }
  if (!Number.isInteger(conditionCount) || conditionCount < 1) {
    throw new RangeError(`Screening needs a whole number of conditions, at least 1, not ${conditionCount}.`);
  }
}

/** Each group starts with its share of the mean as its weight. */
function groupColumns(utilities: Matrix): { varying: Group[]; constant: Group } {
  const byValues = new Map<string, number[]>();
  const constant: number[] = [];
  for (let column = 0; column < utilities.columns; column++) {
    const values = utilities.getColumn(column);
    const key = values.join();
    if (values.every((value) => value === values[0])) constant.push(column);
    else if (byValues.has(key)) byValues.get(key)!.push(column);
    else byValues.set(key, [column]);
  }
  const group = (columns: number[]): Group => ({ columns, weight: columns.length / utilities.columns });
  return { varying: [...byValues.values()].map(group), constant: group(constant) };
}

/** The chosen groups in greedy order, with their weights in the conditional mean. */
function chooseGroups(utilities: Matrix, groups: Group[], count: number): Group[] {
  if (groups.length === 0) return [];
  const covariance = fitCovariance(utilities.subMatrixColumn(groups.map(({ columns }) => columns[0]!)));
  const shares = groups.map(({ weight }) => weight);
  if (count >= groups.length) {
    const order = new Set([...chooseGreedily(covariance, shares, maxOrderedOfAll), ...groups.keys()]);
    return [...order].map((index) => groups[index]!);
  }
  const chosen = chooseGreedily(covariance, shares, count);
  const weights = conditionalWeights(covariance, shares, chosen);
  return chosen.map((index, place) => ({ columns: groups[index]!.columns, weight: weights[place]! }));
}
