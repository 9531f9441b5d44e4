import { durationMs, type Scenario } from '../scenarios/scenario.ts';
import { chanceBytes } from './capacity.ts';
import type { FinishedRun, Run } from './run.ts';

/** A flow's first loss of a connection. */
export interface Disconnection {
  flow: number;
  /** On the scenario's clock, when the first of its two ends gave up. */
  atS: number;
}

export function disconnectionsOf(scenario: Scenario, run: FinishedRun): Disconnection[] {
  return scenario.flows.flatMap((planned, flow) => {
    const { startUs = 0, elapsedUs, clientDisconnectedUs, serverDisconnectedUs } = run.flows[flow]!;
    // A server also times out when its flow is over and the others go on.
    const endUs = startUs + Math.max(elapsedUs, durationMs(scenario, planned) * 1000);
    const atUs = Math.min(
      clientDisconnectedUs || Infinity,
      serverDisconnectedUs && serverDisconnectedUs < endUs ? serverDisconnectedUs : Infinity,
    );
    return atUs < Infinity ? { flow, atS: (planned.startS ?? 0) + (atUs - startUs) / 1e6 } : [];
  });
}

/** A run stops once no flow has a connection left, but the link could have carried more until the scenario's end. */
export function withScenarioCapacity({ scenario, schedules: { down } }: Run, run: FinishedRun): FinishedRun {
  if (disconnectionsOf(scenario, run).length === 0) return run;
  let chances = 0;
  for (let ms = 0; ms < scenario.seconds * 1000; ms++) chances += down[ms % down.length]!;
  return { ...run, link: { ...run.link, scenarioCapacityBytes: chances * chanceBytes } };
}

/** What the runs of one scenario lost, in words. Null if nothing. */
export function describeDisconnections({ flows }: Scenario, runs: Disconnection[][]): string | null {
  const clauses = flows.flatMap((_, index) => {
    const timesS = runs.flat().flatMap(({ flow, atS }) => (flow === index ? atS : []));
    if (timesS.length === 0) return [];
    const [first, last] = [Math.min(...timesS).toFixed(1), Math.max(...timesS).toFixed(1)];
    const when = first === last ? `at ${first} s` : `between ${first} and ${last} s`;
    const often = runs.length > 1 ? ` in ${timesS.length} of ${runs.length} runs` : '';
    return `flow ${index + 1} lost its connection ${when}${often}`;
  });
  return clauses.join('; ') || null;
}
