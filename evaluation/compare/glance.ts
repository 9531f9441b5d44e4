import type { NamedScenario } from '../../scenarios/scenario.ts';
import type { Evaluation } from '../evaluation.ts';
import type { Evaluator } from '../evaluator.ts';
import type { ScenarioComparison } from './comparison.ts';
import { judgeOutcomes } from './judge.ts';
import { defaultMargins } from './margins.ts';
import { type Contestants, PairedRuns } from './paired-runs.ts';

/** A scenario goes on to the next look while its largest harm, in margins, is above that. */
const looks = [
  { runs: 2, goesOnAbove: 0.5 },
  { runs: 5, goesOnAbove: 0.7 },
  { runs: 10, goesOnAbove: 0.9 },
  { runs: 20, goesOnAbove: Infinity },
];

export const largestHarm = ({ metrics }: ScenarioComparison): number => Math.max(0, ...metrics.map(({ harm }) => harm));

/**
 * A forecast of `compare` from fewer runs. It makes no allowance for the number of figures, and drops a
 * scenario that looks harmless after two runs, so it only steers a search.
 */
export async function glance(
  evaluator: Evaluator,
  contestants: Contestants,
  scenarios: NamedScenario[],
  settings: Omit<Evaluation, 'experiments'>,
): Promise<ScenarioComparison[]> {
  const paired = new PairedRuns(evaluator, contestants);
  const standard = { margins: defaultMargins, chances: 1, maxRuns: looks.at(-1)!.runs };
  const judge = (named: NamedScenario): ScenarioComparison =>
    judgeOutcomes(named, paired.of(named), standard).comparison;
  let open = scenarios;
  for (const { runs, goesOnAbove } of looks) {
    await paired.extend(open, runs, settings);
    const judged = open.map(judge);
    if (judged.some(({ failure }) => failure?.kind === 'hung')) break;
    open = open.filter((_, index) => {
      const { state } = judged[index]!;
      return state !== 'regression' && state !== 'failed' && largestHarm(judged[index]!) > goesOnAbove;
    });
    if (open.length === 0) break;
  }
  return scenarios.map(judge);
}
