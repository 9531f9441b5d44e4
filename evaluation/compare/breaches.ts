import type { Breach } from '../../campaign/requirements.ts';
import type { ScenarioComparison } from './comparison.ts';
import { failureSentence, sentenceOn } from './sentences.ts';

/** What any certain breach weighs, so that mending one of two counts for more than halving both. */
export const leastBreach = 0.5;
const failureSize = 6;
const mostSentences = 3;

/** What a comparison with stock holds against the candidate in one scenario, if anything. */
export function breachIn(judged: ScenarioComparison, requirement: Breach['requirement']): Breach[] {
  const { name, scenario, metrics, failure } = judged;
  if (failure) {
    return [
      { requirement, name, metric: failure.kind, finding: failureSentence(failure), size: failureSize, rulesOut: true },
    ];
  }
  const harmful = metrics.filter(({ harm }) => harm > 1);
  const [worst] = harmful;
  if (!worst) return [];
  const rulesOut = worst.state === 'regression';
  const finding = harmful
    .filter(({ state }) => state === worst.state)
    .slice(0, mostSentences)
    .map((figure) => sentenceOn(scenario.flows, figure, 'stock'))
    .join(' ');
  const size = Math.log2(worst.harm) + (rulesOut ? leastBreach : 0);
  return [{ requirement, name, metric: worst.metric, finding, size: Number(size.toFixed(4)), rulesOut }];
}
