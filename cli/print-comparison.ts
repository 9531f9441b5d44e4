import type { PatchComparison } from '../evaluation/compare/comparison.ts';
import { limitCells, limitHeads } from '../report/comparison/limits.ts';
import {
  cellsOf,
  headsOf,
  objectiveOf,
  type Row,
  rowsIn,
  scenarioCounts,
  troublesOf,
} from '../report/comparison/rows.ts';
import { caveatsOf, type Scope } from '../report/comparison/wording.ts';
import { countOf } from '../report/wording.ts';
import { printLine, printTable } from './output.ts';

/** With the lines around them, these fill a screen of 24. */
const screenRows = 14;
/** What a state keeps of the screen when a worse one could fill it. */
const keptRows = 2;
const shownFailures = 4;

function oneScreen(byState: Row[][], room: number): Row[] {
  const shown: Row[] = [];
  for (const [place, rows] of byState.entries()) {
    const kept = byState.slice(place + 1).reduce((sum, later) => sum + Math.min(keptRows, later.length), 0);
    shown.push(...rows.slice(0, Math.max(keptRows, room - shown.length - kept)));
  }
  return shown;
}

function verdictLine(comparison: PatchComparison, scope: Scope): string {
  const { verdict, candidate, baseline } = comparison;
  const opening = `${verdict?.toUpperCase() ?? 'NO VERDICT'}: ${candidate} against ${baseline}.`;
  return [opening, scenarioCounts(comparison), ...caveatsOf(comparison, scope)].filter(Boolean).join(' ');
}

/** For people: one screen, worst first, with the verdict last, where a log's reader looks. */
export function printComparison(
  comparison: PatchComparison,
  { all, replay, scope }: { all?: boolean; replay?: string; scope: Scope },
): void {
  const { scenarios, objective, limits = [], warnings } = comparison;
  const notes = [...troublesOf(comparison), ...warnings.map((warning) => `warning  ${warning}`)];
  const shownNotes = all ? notes : notes.slice(0, shownFailures);
  if (notes.length > 0) printLine(`${shownNotes.join('\n')}\n`);
  if (objective) {
    const { heads, lines, sentence } = objectiveOf(comparison, objective);
    printTable(heads, lines);
    printLine(`${sentence}\n`);
  }
  const brokenAt = limits.filter(({ met }) => met === false);
  if (limits.length > 0) {
    printTable(limitHeads, limits.map(limitCells));
    for (const { name, finding } of brokenAt) printLine(`${name}: ${finding}`);
    printLine('');
  }
  const linesAbove = shownNotes.length + (objective ? 5 : 0) + (limits.length && limits.length + brokenAt.length + 2);

  const byState = (['regression', 'unclear', 'improvement'] as const).map((state) => rowsIn(state, scenarios));
  const rows = all
    ? scenarios.flatMap((scenario) => scenario.metrics.map((figure) => ({ scenario, figure })))
    : oneScreen(byState, screenRows - linesAbove);
  if (rows.length > 0) printTable(headsOf(comparison), rows.map(cellsOf));
  const hidden = all ? 0 : byState.flat().length - rows.length + notes.length - shownNotes.length;
  if (hidden > 0)
    printLine(`--all shows ${countOf(hidden, 'more line')} like these, and the figures that are no worse.`);
  if (rows.length > 0) printLine('');
  printLine(`Measured in MsQuic ${comparison.msquic}.`);
  if (comparison.regressions.some(({ scenario }) => scenario === scenarios[0]?.name))
    printLine(`Replay the worst: ${replay}`);
  printLine(verdictLine(comparison, scope));
}
