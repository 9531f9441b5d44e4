import type { Condition } from '../campaign/measurement.ts';
import type { Role } from '../campaign/metrics.ts';
import { metricsFrom } from '../campaign/outcome.ts';
import type { MeasuredLoad } from '../campaign/setup.ts';
import type { SeedPart } from '../statistics/random.ts';
import type { Experiment, PlannedRun } from './experiment.ts';
import type { Flow, Scenario } from './scenario.ts';

export const download: Flow = { workload: 'bulk' };
export const cubicDownload: Flow = { workload: 'bulk', controller: 'cubic' };

/** All that a measurement can give, whatever its load. */
export const measurementMetrics = metricsFrom(['download', 'besideCubic', 'requests']);

export function scenarioOn(condition: Condition, seconds: number, flows: Flow[]): Scenario {
  const { scheduleHash: trace, rttMs, queueBytes, randomLoss } = condition;
  return { seconds, rttMs, down: { trace, queueBytes, randomLoss }, flows, ...(flows.length > 1 && { rivals: true }) };
}

/** Runs on one condition with the same `draw` have the same seed. */
export function runOn(
  condition: Condition,
  role: Role,
  seconds: number,
  flows: Flow[],
  draw: SeedPart = 0,
): PlannedRun {
  const { scheduleHash, rttMs, queueBytes } = condition;
  return { role, scenario: scenarioOn(condition, seconds, flows), seedParts: [scheduleHash, rttMs, queueBytes, draw] };
}

/** Runs of the condition's scenario, or else the paper's measurement: some downloads, and small requests on the idle link. */
export function measurementOn(condition: Condition, load: MeasuredLoad): Experiment {
  if (condition.searched) {
    const { scenario, runs: length } = condition.searched;
    const runs = Array.from({ length }, (_, draw) => ({
      ...runOn(condition, 'searched', scenario.seconds, scenario.flows, draw),
      scenario,
    }));
    return { condition, runs };
  }
  const { downloads, downloadS, requestsS, besideCubic } = load;
  const runs = [
    ...Array.from({ length: downloads }, (_, index) => runOn(condition, 'download', downloadS, [download], index)),
    ...(besideCubic ? [runOn(condition, 'besideCubic', downloadS, [download, cubicDownload], 'beside Cubic')] : []),
    runOn(condition, 'requests', requestsS, [{ workload: 'requests' }], 'requests'),
  ];
  return { condition, runs };
}
