import type { Comparison, Finding, ScenarioComparison, State } from './comparison.ts';
import { byHarm } from './judge.ts';

function findings({ name, metrics }: ScenarioComparison, wanted: State): Finding[] {
  return metrics.filter(({ state }) => state === wanted).map(({ metric, flow }) => ({ scenario: name, metric, flow }));
}

/** Nothing is added up, so no gain can cancel a regression. */
export function verdictOn(
  judged: ScenarioComparison[],
): Pick<Comparison, 'verdict' | 'regressions' | 'unclear' | 'scenarios'> {
  const scenarios = judged.toSorted(byHarm);
  const regressions = scenarios.flatMap((each) => [
    ...(each.failure ? [{ scenario: each.name, metric: each.failure.kind, flow: null }] : []),
    ...findings(each, 'regression'),
  ]);
  const isWhole = scenarios.every(({ state }) => state !== 'unjudged');
  return {
    verdict: regressions.length > 0 ? 'fail' : isWhole ? 'pass' : null,
    regressions,
    unclear: scenarios.flatMap((each) => findings(each, 'unclear')),
    scenarios,
  };
}
