import type { Experiment } from './experiment.ts';
import { runOn } from './measurement.ts';
import type { NamedScenario } from './scenario.ts';

/** One run of a scenario. The Nth `draw` has the seed of a measurement's Nth download on the same path. */
export function scenarioExperiment({ name, scenario }: NamedScenario, draw: number): Experiment {
  const { seconds, rttMs, down, flows } = scenario;
  const { trace: scheduleHash, queueBytes } = down;
  const condition = { trace: name, domain: 'scenarios', recording: name, scheduleHash, rttMs, queueBytes };
  return { condition, runs: [{ ...runOn(condition, 'scenario', seconds, flows, draw), scenario }] };
}
