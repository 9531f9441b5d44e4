import type { ScenarioComparison } from './comparison.ts';
import { minRunsForRegression } from './judge.ts';

// How runs are handed out. They cost by their packets, which are the same on every machine, so the verdict is too.

const firstRuns = 5;
export const defaultMaxRuns = { virtual: 80, realTime: 20 };
/** Of one side. They keep the standard suite within half a minute on two cores, however noisy the candidate is. */
const packetsPerScenario = 3e6;
/** A fault that strikes only some runs is large in the mean, and needs many runs to be sure of. */
const packetsPerSuspect = 12e6;
const packetsInAll = 20e6;
/** A larger set of scenarios may take as much as this many runs of each would. */
const meanRuns = 12;

type Cost = Pick<ScenarioComparison, 'runs' | 'harm' | 'packetsPerRun'>;

/** The numbers of runs at which a scenario is judged. */
export function looksUpTo(maxRuns: number): number[] {
  const looks: number[] = [];
  for (let runs = firstRuns; runs < maxRuns; runs *= 2) looks.push(runs);
  return [...looks, maxRuns];
}

/** The last look that one scenario can afford. It always gets the runs that it needs to fail. */
export function affordableRuns(looks: number[], packetsPerRun: number, looksWorse: boolean): number {
  const packets = looksWorse ? packetsPerSuspect : packetsPerScenario;
  return looks.findLast((runs) => runs <= Math.max(minRunsForRegression, packets / packetsPerRun))!;
}

/** Those of the open scenarios that can go on to `runs`. The ones that look worst are served first. */
export function withinBudget<Open extends Cost>(open: Open[], all: Cost[], runs: number): Open[] {
  if (runs <= minRunsForRegression) return open;
  const total = (runsOf: (cost: Cost) => number): number =>
    all.reduce((sum, cost) => sum + runsOf(cost) * cost.packetsPerRun!, 0);
  let left =
    Math.max(
      packetsInAll,
      total(() => meanRuns),
    ) - total((cost) => cost.runs);
  return open
    .toSorted((a, b) => b.harm - a.harm)
    .filter((cost) => {
      const packets = (runs - cost.runs) * cost.packetsPerRun!;
      if (packets > left) return false;
      left -= packets;
      return true;
    });
}
