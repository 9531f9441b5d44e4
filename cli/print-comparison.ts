import type {
  MetricComparison,
  ObjectiveComparison,
  ObjectiveSide,
  PatchComparison,
  ScenarioComparison,
  State,
} from '../evaluation/compare/comparison.ts';
import { judgedMetrics } from '../evaluation/compare/margins.ts';
import { counted, fixed, percent, signed } from '../report/figures.ts';
import { quantityCell } from '../report/metric-columns.ts';
import { controllerOf } from '../scenarios/scenario.ts';
import { printLine, printTable } from './output.ts';

interface Row {
  scenario: ScenarioComparison;
  figure: MetricComparison;
}

/** With the lines around them, these fill a screen of 24. */
const screenRows = 14;
/** What a state keeps of the screen when a worse one could fill it. */
const keptRows = 2;
const shownFailures = 4;
const stateLabels: Record<State, string> = {
  regression: 'WORSE',
  unclear: 'unclear',
  improvement: 'better',
  same: 'no worse',
};

function figureLabel({ scenario: { scenario }, figure: { metric, flow } }: Row): string {
  const { label, unit } = judgedMetrics[metric];
  const withUnit = unit === 'share' ? label : `${label}, ${unit}`;
  if (flow === null || scenario.flows.length === 1) return withUnit;
  const own = scenario.flows[flow]!;
  const owner = own.workload === 'constant' ? 'constant' : controllerOf(own);
  return `${withUnit} (flow ${flow + 1}${owner === 'candidate' ? '' : `, ${owner}`})`;
}

function cellsOf(row: Row): string[] {
  const { metric, state, baseline, candidate, difference, low, high, margin, runs } = row.figure;
  const quantity = judgedMetrics[metric];
  // A difference of shares is in points, and so has no percent sign.
  const size = (value: number): string => quantityCell(quantity, Math.abs(value)).replace('%', '');
  const change = (value: number): string => `${value < 0 ? '-' : '+'}${size(value)}`;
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
function rowsIn(state: State, scenarios: ScenarioComparison[]): Row[] {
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

function oneScreen(byState: Row[][], room: number): Row[] {
  const shown: Row[] = [];
  for (const [place, rows] of byState.entries()) {
    const kept = byState.slice(place + 1).reduce((sum, later) => sum + Math.min(keptRows, later.length), 0);
    shown.push(...rows.slice(0, Math.max(keptRows, room - shown.length - kept)));
  }
  return shown;
}

function printObjective({ candidate, baseline }: PatchComparison, objective: ObjectiveComparison): void {
  const { difference, low, high, state, conditions, recordings } = objective;
  const cells = (side: ObjectiveSide): string[] => [
    signed(side.utility),
    percent(side.lossRate),
    fixed(side.queueDelayP95Ms),
    percent(side.shareBesideCubic),
    percent(side.latecomerShare),
  ];
  printTable(
    ['', 'utility', 'loss', 'p95 queue, ms', 'share beside Cubic', "latecomer's share"],
    [
      [baseline, ...cells(objective.baseline)],
      [candidate, ...cells(objective.candidate)],
    ],
  );
  const interval = low === null ? 'too few recordings for an interval' : `${signed(low)} to ${signed(high)}`;
  const basis = `${plural(conditions, 'condition')} of ${plural(recordings, 'recording')}`;
  printLine(`The utility is ${stateLabels[state]}: ${signed(difference)} (${interval}), on ${basis}.\n`);
}

function plural(count: number, noun: string): string {
  return `${counted(count)} ${noun}${count === 1 ? '' : 's'}`;
}

function verdictLine({ verdict, candidate, baseline, scenarios, objective }: PatchComparison): string {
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
    `${verdict?.toUpperCase() ?? 'NO VERDICT'}: ${candidate} against ${baseline}.`,
    ...(scenarios.length > 0 ? [`Of ${plural(scenarios.length, 'scenario')}: ${parts.join(', ')}.`] : []),
    ...(objective?.state === 'regression' ? ['Its utility is worse.'] : []),
  ].join(' ');
}

/** For people: one screen, worst first, with the verdict last, where a log's reader looks. */
export function printComparison(
  comparison: PatchComparison,
  { all, replay }: { all?: boolean; replay?: string },
): void {
  const { scenarios, objective, warnings } = comparison;
  const troubles = scenarios.flatMap(({ name, failure, reason }) =>
    failure ? `FAILED  ${name}: ${failure.kind}: ${failure.reason}.` : reason ? `not judged  ${name}: ${reason}.` : [],
  );
  const notes = [...troubles, ...warnings.map((warning) => `warning  ${warning}`)];
  const shownNotes = all ? notes : notes.slice(0, shownFailures);
  if (notes.length > 0) printLine(`${shownNotes.join('\n')}\n`);
  if (objective) printObjective(comparison, objective);

  const byState = (['regression', 'unclear', 'improvement'] as const).map((state) => rowsIn(state, scenarios));
  const rows = all
    ? scenarios.flatMap((scenario) => scenario.metrics.map((figure) => ({ scenario, figure })))
    : oneScreen(byState, screenRows - shownNotes.length - (objective ? 5 : 0));
  if (rows.length > 0) {
    const { baseline, candidate } = comparison;
    const heads = ['', 'scenario', 'figure', baseline, candidate, 'difference (interval)', 'margin', 'seeds'];
    printTable(heads, rows.map(cellsOf));
  }
  const hidden = all ? 0 : byState.flat().length - rows.length + notes.length - shownNotes.length;
  if (hidden > 0)
    printLine(`--all shows ${plural(hidden, 'more line')} like these, and the figures that are no worse.`);
  if (rows.length > 0) printLine('');
  if (comparison.regressions.some(({ scenario }) => scenario === scenarios[0]?.name))
    printLine(`Replay the worst: ${replay}`);
  printLine(verdictLine(comparison));
}
