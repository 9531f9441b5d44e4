import { rounded } from '../campaign/rounded.ts';
import type { Scenario } from '../scenarios/scenario.ts';
import { meanOf } from '../statistics/mean.ts';
import type { FinishedRun } from './run.ts';
import { type FlowMetric, flowMetrics, type LinkMetric, linkMetrics } from './scenario-metrics.ts';

export type LinkFigures = Partial<Record<keyof typeof linkMetrics, number | null>>;
export type FlowFigures = Partial<Record<keyof typeof flowMetrics, number | null>>;

/** A value for each metric that applies to a scenario, and to each of its flows. */
export interface ScenarioFigures {
  link: LinkFigures;
  flows: FlowFigures[];
}

/** Without a run, every figure is null. */
export function figuresOf(scenario: Scenario, run?: FinishedRun): ScenarioFigures {
  const link = Object.entries<LinkMetric>(linkMetrics)
    .filter(([, metric]) => metric.appliesTo?.(scenario) ?? true)
    .map(([name, metric]) => [name, run ? metric.of(run, scenario) : null]);
  const flows = scenario.flows.map((flow, index) =>
    Object.entries<FlowMetric>(flowMetrics)
      .filter(([, metric]) => metric.appliesTo?.(flow, scenario) ?? true)
      .map(([name, metric]) => [name, run ? metric.of(run.flows[index]!, run, scenario) : null]),
  );
  return { link: Object.fromEntries(link), flows: flows.map((entries) => Object.fromEntries(entries)) };
}

function meansOf(records: Record<string, number | null>[]): Record<string, number | null> {
  const stored = (value: number | null): number | null => value && rounded(value, 7);
  const names = Object.keys(records[0]!);
  return Object.fromEntries(names.map((name) => [name, stored(meanOf(records.map((record) => record[name])))]));
}

/** Each figure's mean over those of a scenario's runs that have it. */
export function meanFigures(runs: ScenarioFigures[]): ScenarioFigures {
  return {
    link: meansOf(runs.map(({ link }) => link)),
    flows: runs[0]!.flows.map((_, index) => meansOf(runs.map(({ flows }) => flows[index]!))),
  };
}
