import type { Notify } from '../emulator/toolchain/cache.ts';
import { readScenarios } from '../scenarios/file/read.ts';
import type { ScenarioSet } from '../scenarios/scenario.ts';
import { readSuite, type SuiteName } from '../scenarios/suites.ts';
import { only } from './only.ts';

export interface ScenarioSourceFlags {
  scenarios?: string;
  suite?: SuiteName;
  only?: string[];
}

/** The scenarios that the flags name: a file's, or else a suite's. */
export function chosenScenarios(flags: ScenarioSourceFlags, notify: Notify, { mayBeEmpty = false } = {}): ScenarioSet {
  const { scenarios, schedules } =
    flags.scenarios === undefined
      ? readSuite(flags.suite ?? 'standard', notify)
      : readScenarios(flags.scenarios, notify, { mayBeEmpty });
  return { scenarios: only(flags.only, scenarios, ({ name }) => name), schedules };
}
