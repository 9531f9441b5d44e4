import type { Condition } from '../campaign/measurement.ts';
import type { Role } from '../campaign/metrics.ts';
import type { SeedPart } from '../statistics/random.ts';
import { contentHash } from './hash.ts';
import { type Scenario, scenarioHash } from './scenario.ts';

export interface PlannedRun {
  /** Decides which metrics are read from it. */
  role: Role;
  scenario: Scenario;
  /** Its seed follows from these and the evaluation's, so that all controllers meet the same hosts and losses. */
  seedParts: SeedPart[];
}

/** Runs of scenarios that give one outcome together. */
export interface Experiment {
  /** Names it in messages. What is run follows from `runs` alone. */
  condition: Condition;
  runs: PlannedRun[];
}

export function experimentHash({ runs }: Experiment): string {
  return contentHash(runs.map((run) => ({ ...run, scenario: scenarioHash(run.scenario) })));
}
