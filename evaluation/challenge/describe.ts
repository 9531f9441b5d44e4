import { failureSentence, sentenceOn } from '../compare/sentences.ts';
import type { Counterexample } from './counterexample.ts';

/** A sentence for each thing that fails the candidate there. */
export function describeCounterexample(found: Counterexample, baselineName: string): string[] {
  const { failure, regressions, shrunk } = found;
  return [
    ...(failure ? [failureSentence(failure)] : []),
    ...regressions.map((figure) => sentenceOn(found.scenario.flows, figure, baselineName)),
    ...(shrunk ? [] : ['A simpler scenario may show the same.']),
  ];
}
