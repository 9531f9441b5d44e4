import { Matrix } from 'ml-matrix';
import { conditionalWeights, fitCovariance, type Covariance } from './gaussian.ts';
import { chooseGreedily } from './greedy.ts';
import { seededRandom, shuffled } from './random.ts';
import { dot, equalShares, sumAt } from './vectors.ts';

/** Which conditions to measure, and how their utilities give the expected mean over all conditions. Plain JSON. */
export interface Screening {
  /** Column indexes, the most telling first. */
  conditions: number[];
  intercept: number;
  /** One for each of `conditions`. */
  weights: number[];
}

/** The Gaussian that the pilots give. */
export interface PilotModel {
  means: number[];
  /** The columns that vary. Those that the pilots cannot tell apart are one group. */
  groups: number[][];
  constant: number[];
  /** Of the groups, if there are any. */
  covariance?: Covariance;
}

/** When every condition is measured anyway, ordering more than these would cost cubic time for nothing. */
const maxOrderedOfAll = 500;

/** Fits a Gaussian to the pilots' utilities, a row a pilot and a column a condition, and chooses conditions by it. */
export function fitScreening(pilots: number[][], conditionCount: number): Screening {
  if (!Number.isInteger(conditionCount) || conditionCount < 1) {
    throw new RangeError(`Screening needs a whole number of conditions, at least 1, not ${conditionCount}.`);
  }
  const model = fitPilots(pilots);
  const shares = equalShares(model.means.length);
  return screeningOn(model, chooseConditions(model, shares, conditionCount), shares);
}

/** The expected mean over all conditions, given the utilities on `screening.conditions`, in that order. */
export function estimateMean({ intercept, weights }: Screening, observed: number[]): number {
  if (observed.length !== weights.length) {
    throw new RangeError(`The estimate needs ${weights.length} utilities, not ${observed.length}.`);
  }
  return weights.reduce((sum, weight, index) => sum + weight * observed[index]!, intercept);
}

export function fitPilots(pilots: number[][]): PilotModel {
  const width = pilots[0]?.length;
  if (!width || !pilots.every((row) => row.length === width && row.every(Number.isFinite))) {
    throw new RangeError('Screening needs at least one pilot, and a finite utility for each pilot on each condition.');
  }
  const utilities = new Matrix(pilots);
  const byValues = new Map<string, number[]>();
  const constant: number[] = [];
  for (let column = 0; column < width; column++) {
    const values = utilities.getColumn(column);
    const key = values.join();
    if (values.every((value) => value === values[0])) constant.push(column);
    else if (byValues.has(key)) byValues.get(key)!.push(column);
    else byValues.set(key, [column]);
  }
  const groups = [...byValues.values()];
  const firsts = groups.map((columns) => columns[0]!);
  const covariance = groups.length > 0 ? fitCovariance(utilities.subMatrixColumn(firsts)) : undefined;
  return { means: utilities.mean('column'), groups, constant, covariance };
}

/** The greedy choice for the mean under `shares`, the most telling first. Conditions without a share come last. */
export function chooseConditions({ groups, covariance }: PilotModel, shares: number[], count: number): number[] {
  const counts = (column: number): boolean => shares[column]! > 0;
  const groupShares = groups.map((columns) => sumAt(shares, columns));
  const counting = [...groups.keys()].filter((index) => groupShares[index]! > 0);
  const all = count >= counting.length;
  const greedy = covariance ? chooseGreedily(covariance, groupShares, all ? maxOrderedOfAll : count) : [];
  const modelled = [...greedy, ...(all ? counting : [])].map((index) => groups[index]!.find(counts)!);
  // Places left over go to columns of which the pilots say nothing new, at random.
  const spare = shuffled([...shares.keys()], seededRandom('screening'));
  return [...new Set([...modelled, ...spare.filter(counts), ...spare])].slice(0, count);
}

/** The conditional mean under `shares`, given any conditions. */
export function screeningOn(model: PilotModel, conditions: number[], shares: number[]): Screening {
  const { means, groups, constant } = model;
  const measured = new Set(conditions);
  const weightOf = new Map<number, number>();
  const spread = (weight: number, group: number[]): void => {
    const columns = group.filter((column) => measured.has(column));
    const total = sumAt(shares, columns);
    for (const column of columns) {
      weightOf.set(column, weight * (total > 0 ? shares[column]! / total : 1 / columns.length));
    }
  };
  for (const [index, weight] of groupWeights(model, measured, shares)) spread(weight, groups[index]!);
  spread(sumAt(shares, constant), constant);

  const weights = conditions.map((column) => weightOf.get(column)!);
  const expected = conditions.map((column) => means[column]!);
  return { conditions, intercept: dot(shares, means) - dot(weights, expected), weights };
}

/** The index and the coefficient of each group with a measured column. */
function groupWeights({ groups, covariance }: PilotModel, measured: Set<number>, shares: number[]): [number, number][] {
  const groupShares = groups.map((columns) => sumAt(shares, columns));
  const seen = groups.map((columns) => columns.some((column) => measured.has(column)));
  const observed = [...groups.keys()].filter((index) => seen[index]);
  if (!covariance || observed.length === 0) return [];
  const exact = groupShares.every((share, index) => share === 0 || seen[index]);
  const weights = exact ? undefined : conditionalWeights(covariance, groupShares, observed);
  return observed.map((index, place) => [index, weights?.[place] ?? groupShares[index]!]);
}
