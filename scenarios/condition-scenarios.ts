import type { Condition } from '../campaign/measurement.ts';
import { conditionLabel, type MeasuredLoad } from '../campaign/setup.ts';
import { measurementOn } from './measurement.ts';
import type { NamedScenario } from './scenario.ts';

const roleLabels: Record<string, string> = { download: '', requests: ', requests', besideCubic: ', beside Cubic' };

/** A scenario for each kind of run in a measurement on the condition. */
export function scenariosOn(condition: Condition, load: MeasuredLoad): NamedScenario[] {
  if (condition.searched) return [{ name: conditionLabel(condition), scenario: condition.searched.scenario }];
  return measurementOn(condition, { ...load, downloads: 1 }).runs.map(({ role, scenario }) => ({
    name: `${conditionLabel(condition)}${roleLabels[role]}`,
    scenario: { ...scenario, rivals: undefined },
  }));
}
