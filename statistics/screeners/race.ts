import { ranking } from '../vectors.ts';
import { estimatorOn, fitFactors, tellingOrder } from './factor-model.ts';
import type { Estimator, Screener } from './screener.ts';

// Tuned on the matrix in bench/data/; `node bench/screening.js tuning` replays that.
const maxHeats = 3;
/** A shorter heat costs more in starting processes than it saves. */
const minHeatConditions = 4;
const firstHeatShare = 0.25;
/** The last heat's field, in places. */
const finalField = 1.5;

/** Measures everybody on a few conditions, then ever fewer leaders on ever more. */
export const race: Screener = function* ({ pilots, earlier, weights, conditionsEach, places }, entrants, rivals) {
  const model = fitFactors([...pilots, ...earlier], weights.length);
  const order = tellingOrder(model, weights);
  const available = weights.filter((weight) => weight > 0).length;
  const conditions: number[] = [];
  const seen: (number[] | null)[] = Array.from({ length: entrants }, () => []);
  const estimate: Estimator = (shares) => {
    const byCount = new Map<number, (utilities: number[]) => number>();
    return seen.map((row) => {
      if (!row) return null;
      if (!byCount.has(row.length))
        byCount.set(row.length, estimatorOn(model, conditions.slice(0, row.length), shares));
      return byCount.get(row.length)!(row);
    });
  };

  let field = [...seen.keys()];
  let budget = entrants * conditionsEach;
  const short = Math.max(minHeatConditions, Math.round(firstHeatShare * conditionsEach));
  let count = conditionsEach >= available ? available : Math.min(short, conditionsEach);
  for (let heatsLeft = maxHeats - 1; ; heatsLeft--) {
    const next = Array.from({ length: count }, () => order.next().value!);
    const results = yield { conditions: next, entrants: field };
    conditions.push(...next);
    field.forEach((entrant, place) => (seen[entrant] = results[place] ? seen[entrant]!.concat(results[place]) : null));
    budget -= field.length * count;

    const estimates = estimate(weights);
    const running = new Set(field);
    const leaders = ranking(estimates).filter((entrant) => running.has(entrant));
    const unseen = available - conditions.length;
    if (heatsLeft === 0 || unseen === 0 || leaders.length === 0 || leaders.length + rivals.length <= places) break;
    const narrowing = Math.min(1, (finalField * places) / leaders.length) ** (1 / heatsLeft);
    const kept = Math.min(Math.ceil(leaders.length * narrowing), Math.floor(budget / minHeatConditions));
    if (kept === 0) break;
    field = leaders.slice(0, kept).sort((a, b) => a - b);
    count = Math.min(unseen, Math.max(minHeatConditions, Math.floor(budget / heatsLeft / kept)));
  }
  return estimate;
};
