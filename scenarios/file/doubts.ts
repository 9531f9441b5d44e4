import { type Mistake, mistake } from '../../campaign/schema-mistakes.ts';
import { controllerOf } from '../scenario.ts';
import type { WrittenScenario } from './schema.ts';

/** What can be run, but is seldom meant. */
export function doubtsAbout({ seconds, flows }: WrittenScenario): Mistake[] {
  const hasCandidate = flows.some((flow) => flow.workload !== 'constant' && controllerOf(flow) === 'candidate');
  const noCandidate = 'no flow runs the candidate, so all candidates get the same figures.';
  return [
    ...(hasCandidate ? [] : [{ keys: ['flows'], message: `${noCandidate} A flow that names no controller runs it.` }]),
    ...flows.flatMap(({ everyS = 0, startS = 0 }, index) => {
      const lastsS = Number((seconds - startS).toFixed(3));
      const advice = `is ${everyS} seconds and the flow lasts ${lastsS}, so it sends only one request.`;
      return everyS > lastsS ? mistake(['flows', index, 'everyS'], advice) : [];
    }),
  ];
}
