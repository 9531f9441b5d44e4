import { chooseConditions, estimateMean, fitPilots, screeningOn } from '../screening.ts';
import type { Screener } from './screener.ts';

/** The published method: one heat, on the K conditions that the pilots' Gaussian finds most telling. */
export const paper: Screener = function* ({ pilots, weights, conditionsEach }, entrants) {
  // With no pilot, stock's own row of zeros leads to a random choice of conditions.
  const model = fitPilots(pilots.length > 0 ? pilots : [weights.map(() => 0)]);
  const conditions = chooseConditions(model, weights, conditionsEach);
  const results = yield { conditions, entrants: [...Array(entrants).keys()] };
  return (shares) => {
    const screening = screeningOn(model, conditions, shares);
    return results.map((observed) => observed && estimateMean(screening, observed));
  };
};
