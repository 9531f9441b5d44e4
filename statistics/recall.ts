import { seededRandom, shuffled } from './random.ts';
import { race } from './screeners/race.ts';
import { rehearse } from './screeners/rehearse.ts';
import type { Heat } from './screeners/screener.ts';
import { chooseConditions, estimateMean, fitPilots, screeningOn } from './screening.ts';
import { judgeShortlist, type ShortlistQuality } from './shortlist.ts';
import { dot, equalShares, ranking, sumAt } from './vectors.ts';

export interface RecallStudy {
  /** A row a candidate, a column a condition. */
  utilities: number[][];
  /** L: the first rows are the pilots, and the top is sought among the others. */
  pilots: number;
  /** The values of K. */
  conditionCounts: number[];
  /** Each condition's share of the mean. Equal by default. */
  weights?: number[];
  /** The variance of each condition's bandwidth. Without it there is no BW-Var. */
  rateVariances?: number[];
  /** What each condition costs. */
  packets?: number[];
}

export type RecallMethod = 'race' | 'greedy' | 'random' | 'bw-var';

export interface RecallPoint extends ShortlistQuality {
  /** R: how many are confirmed on all conditions. */
  confirmed: number;
  /** The share of the full matrix's evaluations that pilots, screening and confirmation leave out. Can be below 0. */
  evaluationsSaved: number;
  /** The same in packets, where those are known. */
  packetsSaved: number | null;
}

export interface RecallCurve {
  method: RecallMethod;
  /** K */
  conditions: number;
  /** How many are sought: 10, or half of the candidates if that is fewer. */
  top: number;
  points: RecallPoint[];
}

interface Trial {
  heats: Heat[];
  estimates: (number | null)[];
}

const confirmedSteps = [1, 2, 3, 5, 10, 15, 20, 25, 30, 40, 50, 75, 100];
const randomDraws = 20;

/** Recall of the true top against R, for each method and K. All but the race share one estimator: the pilots' Gaussian. */
export function recallCurves(study: RecallStudy): RecallCurve[] {
  const { utilities, rateVariances, packets } = study;
  const [pilots, rows] = [utilities.slice(0, study.pilots), utilities.slice(study.pilots)];
  if (rows.length < 2) throw new RangeError('A study of recall needs at least 2 candidates besides the pilots.');
  const model = fitPilots(pilots);
  const width = model.means.length;
  const weights = study.weights ?? equalShares(width);
  const counting = [...weights.keys()].filter((column) => weights[column]! > 0);
  const ones = weights.map(() => 1);
  const truths = rows.map((row) => dot(row, weights));
  const top = Math.min(10, rows.length >> 1);
  const steps = [...new Set(confirmedSteps.map((step) => Math.min(step, rows.length)))];

  const pointOf = (trials: Trial[], confirmed: number): RecallPoint => {
    const judged = trials.map(({ estimates }) => judgeShortlist(truths, ranking(estimates).slice(0, confirmed), top));
    const saved = (costs: number[]): number =>
      average(trials, ({ heats }) => savedShare(costs, heats, pilots.length + confirmed, utilities.length));
    return {
      confirmed,
      recall: average(judged, ({ recall }) => recall),
      utilityLost: average(judged, ({ utilityLost }) => utilityLost),
      bestLost: average(judged, ({ bestLost }) => bestLost),
      evaluationsSaved: saved(ones),
      packetsSaved: packets ? saved(packets) : null,
    };
  };
  const fixedChoice = (conditions: number[]): Trial => {
    const screening = screeningOn(model, conditions, weights);
    const observed = rows.map((row) => conditions.map((column) => row[column]!));
    const estimates = observed.map((cells) => estimateMean(screening, cells));
    return { heats: [{ conditions, entrants: [...rows.keys()] }], estimates };
  };

  return [...new Set(study.conditionCounts.map((count) => Math.min(count, counting.length)))].flatMap((count) => {
    const raced = (places: number): RecallPoint => {
      const contest = { pilots, earlier: [], weights, conditionsEach: count, places };
      const { heats, estimate } = rehearse(race, contest, rows, []);
      return pointOf([{ heats, estimates: estimate(weights) }], places);
    };
    const curve = (method: RecallMethod, orders: number[][]): RecallCurve => {
      const trials = orders.map((order) => fixedChoice(order.slice(0, count)));
      return { method, conditions: count, top, points: steps.map((step) => pointOf(trials, step)) };
    };
    const draws = Array.from({ length: randomDraws }, (_, draw) => shuffled(counting, seededRandom('recall', draw)));
    const byVariance = rateVariances && counting.toSorted((a, b) => rateVariances[b]! - rateVariances[a]!);
    return [
      { method: 'race', conditions: count, top, points: steps.map(raced) },
      curve('greedy', [chooseConditions(model, weights, count)]),
      curve('random', draws),
      ...(byVariance ? [curve('bw-var', [byVariance])] : []),
    ];
  });
}

/** What the heats and `fullRows` candidates on all conditions save, against all `candidates` on all conditions. */
export function savedShare(costs: number[], heats: Heat[], fullRows: number, candidates: number): number {
  const rowCost = costs.reduce((sum, cost) => sum + cost);
  const screening = heats.reduce(
    (sum, { conditions, entrants }) => sum + entrants.length * sumAt(costs, conditions),
    0,
  );
  return 1 - (fullRows * rowCost + screening) / (candidates * rowCost);
}

function average<T>(items: T[], valueOf: (item: T) => number): number {
  return items.reduce((sum, item) => sum + valueOf(item), 0) / items.length;
}
