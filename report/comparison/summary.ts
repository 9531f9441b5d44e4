import type { PatchComparison } from '../../evaluation/compare/comparison.ts';
import { codeBlock, codeSpan, markdownTable } from '../markdown.ts';
import { clipped, countOf } from '../wording.ts';
import { summaryMark } from './files.ts';
import { limitCells, limitHeads } from './limits.ts';
import type { Regression } from './regressions.ts';
import { cellsOf, headsOf, objectiveOf, type Row, rowsIn, scenarioCounts, troublesOf } from './rows.ts';
import { caveatsOf, methodOf, type Scope, titleOf } from './wording.ts';

const maxRows = { regression: 12, unclear: 4, improvement: 6 };
const maxNotes = 6;
/** With these limits a summary fits in a comment on a pull request. */
const maxReplayed = 24;
const maxNoteCharacters = 300;

function figures(comparison: PatchComparison): string[] {
  const states = Object.keys(maxRows) as (keyof typeof maxRows)[];
  const all = states.map((state) => rowsIn(state, comparison.scenarios));
  const rows = all.flatMap((inState, place) => inState.slice(0, maxRows[states[place]!]));
  if (rows.length === 0) return [];
  const line = (row: Row): string[] => cellsOf(row).with(1, codeSpan(row.scenario.name));
  const heads = headsOf(comparison).with(3, codeSpan(comparison.baseline)).with(4, codeSpan(comparison.candidate));
  const hidden = all.flat().length - rows.length;
  return [
    markdownTable(heads, rows.map(line)),
    ...(hidden > 0 ? [`The page has ${countOf(hidden, 'more line')} like these.`] : []),
  ];
}

function objective(comparison: PatchComparison): string[] {
  if (!comparison.objective) return [];
  const { heads, lines, sentence } = objectiveOf(comparison, comparison.objective);
  return [
    sentence,
    markdownTable(
      heads,
      lines.map((line) => line.with(0, codeSpan(line[0]!))),
    ),
  ];
}

function limitTable({ limits = [] }: PatchComparison): string[] {
  const lines = limits.map((limit) => limitCells(limit).with(1, codeSpan(limit.name)));
  return lines.length > 0 ? [markdownTable(limitHeads, lines)] : [];
}

function replayOf({ name, replay }: Regression, plot: string | undefined): string[] {
  const address = plot?.split('/').map(encodeURIComponent).join('/');
  const picture = address ? [`![Both sides over time](<${address}>)`] : [];
  return [`### ${codeSpan(name)}`, ...picture, codeBlock(replay)];
}

/** Markdown for a pull request. `plots` has the path of each scenario's plot, relative to the summary. */
export function comparisonSummary(
  comparison: PatchComparison,
  regressions: Regression[],
  plots: Map<string, string>,
  scope: Scope,
): string {
  const notes = [...troublesOf(comparison), ...comparison.warnings].slice(0, maxNotes);
  const replays = regressions.slice(0, maxReplayed).flatMap((each) => replayOf(each, plots.get(each.name)));
  const paragraphs = [
    `## ${titleOf(comparison, codeSpan)}`,
    [scenarioCounts(comparison), ...caveatsOf(comparison, scope, codeSpan)].join(' ').trim(),
    notes.map((text) => `- ${codeSpan(clipped(text, maxNoteCharacters))}`).join('\n'),
    ...objective(comparison),
    ...limitTable(comparison),
    ...figures(comparison),
    ...(replays.length > 0
      ? ['<details><summary>Each regression over time, and how to replay it</summary>', ...replays, '</details>']
      : []),
    methodOf(comparison).join(' '),
    `It was judged on the ${scope.source[0]} ${codeSpan(scope.source[1])}, by the command ${codeSpan(scope.command)}.`,
    summaryMark,
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
