import type {
  Comparison,
  Finding,
  LimitComparison,
  ObjectiveComparison,
  ScenarioComparison,
  State,
} from './comparison.ts';
import { byHarm } from './judge.ts';

type Verdict = Pick<Comparison, 'verdict' | 'regressions' | 'unclear' | 'scenarios'>;

function findings({ name, metrics }: ScenarioComparison, wanted: State): Finding[] {
  return metrics.filter(({ state }) => state === wanted).map(({ metric, flow }) => ({ scenario: name, metric, flow }));
}

/** Nothing is added up, so no gain can cancel a regression. */
export function verdictOn(judged: ScenarioComparison[]): Verdict {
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

/** The mean utility is one more figure that can fail, or stay unclear. */
export function withObjective(verdict: Verdict, objective?: ObjectiveComparison): Verdict {
  const metric = objective?.failure?.kind ?? 'utility';
  const finding: Finding = { scenario: 'objective', metric, flow: null };
  if (objective?.failure || objective?.state === 'regression') {
    return { ...verdict, verdict: 'fail', regressions: [finding, ...verdict.regressions] };
  }
  return objective?.state === 'unclear' ? { ...verdict, unclear: [finding, ...verdict.unclear] } : verdict;
}

/** A broken limit fails, and one that could not be read is unclear. */
export function withLimits(verdict: Verdict, limits: LimitComparison[] = []): Verdict {
  const where = (wanted: boolean | null): Finding[] =>
    limits.filter(({ met }) => met === wanted).map(({ name, metric }) => ({ scenario: name, metric, flow: null }));
  const regressions = [...where(false), ...verdict.regressions];
  const unclear = [...where(null), ...verdict.unclear];
  return { ...verdict, verdict: regressions.length > 0 ? 'fail' : verdict.verdict, regressions, unclear };
}
