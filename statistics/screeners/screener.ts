/** What is known before the entrants are measured. A row is one candidate's utility on every condition. */
export interface Contest {
  /** Rows of a random draw of candidates, on the entrants' own seeds. There may be none. */
  pilots: number[][];
  /** Rows of the previous round's confirmed candidates, on other seeds. None in the first round. */
  earlier: number[][];
  /** Each condition's share of the mean. They add up to 1, and some may be 0. */
  weights: number[];
  /** K: how many conditions an entrant is measured on, on average. */
  conditionsEach: number;
  /** R: how many go on to be confirmed. */
  places: number;
}

/** Who is measured next, and on what. Both are indexes. */
export interface Heat {
  conditions: number[];
  entrants: number[];
}

/** For each of a heat's entrants, its utilities in the order of the heat's conditions; null for one that failed. */
export type HeatResult = (number[] | null)[];

/** Each entrant's expected mean under these weights, from all that was measured; null for one that failed. */
export type Estimator = (weights: number[]) => (number | null)[];

/**
 * Asks for heats until it can rank the entrants. The same input gives the same heats, so it can be replayed. The first
 * heat takes every entrant, on conditions that follow from the contest alone, and is asked for even with no entrant.
 * `rivals` are the means of those that compete for the places and need no screening.
 */
export type Screener = (contest: Contest, entrants: number, rivals: number[]) => Generator<Heat, Estimator, HeatResult>;
