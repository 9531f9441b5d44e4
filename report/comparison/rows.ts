import type {
  MetricComparison,
  ObjectiveComparison,
  ObjectiveSide,
  PatchComparison,
  ScenarioComparison,
  State,
} from '../../evaluation/compare/comparison.ts';
import { judgedMetrics } from '../../evaluation/compare/margins.ts';
import { controllerOf } from '../../scenarios/scenario.ts';
import { counted, fixed, percent, signed } from '../figures.ts';
import { quantityCell } from '../metric-columns.ts';
import { countOf } from '../wording.ts';
import { limitCounts } from './limits.ts';

// A comparison as plain text, which the terminal, the page and the summary share.

export interface Row {
  scenario: ScenarioComparison;
  figure: MetricComparison;
}

const stateLabels: Record<State, string> = {
  regression: 'WORSE',
  unclear: 'unclear',
  improvement: 'better',
  same: 'no worse',
};

export function headsOf({ baseline, candidate }: PatchComparison): string[] {
  return ['', 'scenario', 'figure', baseline, candidate, 'difference (interval)', 'margin', 'seeds'];
}

function figureLabel({ scenario: { scenario }, figure: { metric, flow } }: Row): string {
  const { label, unit } = judgedMetrics[metric];
  const withUnit = unit === 'share' ? label : `${label}, ${unit}`;
  if (flow === null || scenario.flows.length === 1) return withUnit;
  const own = scenario.flows[flow]!;
  const owner = own.workload === 'constant' ? 'constant' : controllerOf(own);
  return `${withUnit} (flow ${flow + 1}${own.name ? ` ${own.name}` : ''}${owner === 'candidate' ? '' : `, ${owner}`})`;
}

export function cellsOf(row: Row): string[] {
  const { metric, state, baseline, candidate, difference, low, high, margin, runs } = row.figure;
  const quantity = judgedMetrics[metric];
  // A difference of shares is in points, and so has no percent sign.
  const size = (value: number): string => quantityCell(quantity, Math.abs(value)).replace('%', '');
  const change = (value: number): string => `${value < 0 && /[1-9]/.test(size(value)) ? '-' : '+'}${size(value)}`;
  return [
    stateLabels[state],
    row.scenario.name,
    figureLabel(row),
    quantityCell(quantity, baseline),
    quantityCell(quantity, candidate),
    `${change(difference)} (${change(low)} to ${change(high)})`,
    size(margin),
    String(runs),
  ];
}

/** Each scenario's worst figure comes before any scenario's second, and the largest gains come first. */
export function rowsIn(state: State, scenarios: ScenarioComparison[]): Row[] {
  const byHarm = (a: Row, b: Row): number => (b.figure.harm - a.figure.harm) * (state === 'improvement' ? -1 : 1);
  const grouped = scenarios.map((scenario) =>
    scenario.metrics
      .filter((figure) => figure.state === state)
      .map((figure) => ({ scenario, figure }))
      .sort(byHarm),
  );
  return [
    ...grouped.flatMap((rows) => rows.slice(0, 1)).sort(byHarm),
    ...grouped.flatMap((rows) => rows.slice(1)).sort(byHarm),
  ];
}

/** The scenarios that failed outright, or could not be judged. */
export function troublesOf({ scenarios }: Pick<PatchComparison, 'scenarios'>): string[] {
  return scenarios.flatMap(({ name, failure, reason }) =>
    failure ? `FAILED  ${name}: ${failure.kind}: ${failure.reason}.` : reason ? `not judged  ${name}: ${reason}.` : [],
  );
}

export function objectiveOf(
  { candidate, baseline }: PatchComparison,
  objective: ObjectiveComparison,
): { heads: string[]; lines: string[][]; sentence: string } {
  const { difference, low, high, state, conditions, recordings } = objective;
  const cells = (side: ObjectiveSide): string[] => [
    signed(side.utility),
    percent(side.lossRate),
    fixed(side.queueDelayP95Ms),
    percent(side.shareBesideCubic),
    percent(side.latecomerShare),
  ];
  const interval = low === null ? 'too few recordings for an interval' : `${signed(low)} to ${signed(high)}`;
  const basis = `${countOf(conditions, 'condition')} of ${countOf(recordings, 'recording')}`;
  return {
    heads: ['', 'utility', 'loss', 'p95 queue, ms', 'share beside Cubic', "latecomer's share"],
    lines: [
      [baseline, ...cells(objective.baseline)],
      [candidate, ...cells(objective.candidate)],
    ],
    sentence: `The utility is ${stateLabels[state]}: ${signed(difference)} (${interval}), on ${basis}.`,
  };
}

/** The scenarios and the limits by their results, and the objective if that fails. */
export function scenarioCounts({ scenarios, objective, limits = [] }: PatchComparison): string {
  const inStates = (...states: ScenarioComparison['state'][]): number =>
    scenarios.filter(({ state }) => states.includes(state)).length;
  const counts = {
    failed: inStates('failed'),
    worse: inStates('regression'),
    'not judged': inStates('unjudged'),
    unclear: inStates('unclear'),
    better: inStates('improvement'),
    'no worse': inStates('same'),
  };
  const parts = Object.entries(counts).flatMap(([label, count]) => (count > 0 ? `${counted(count)} ${label}` : []));
  return [
    ...(scenarios.length > 0 ? [`Of ${countOf(scenarios.length, 'scenario')}: ${parts.join(', ')}.`] : []),
    ...(limits.length > 0 ? [limitCounts(limits)] : []),
    ...(objective?.failure ? [`It failed a measurement of the utility: ${objective.failure.reason}.`] : []),
    ...(objective?.state === 'regression' ? ['Its utility is worse.'] : []),
  ].join(' ');
}
