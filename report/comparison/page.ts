import type { PatchComparison, State } from '../../evaluation/compare/comparison.ts';
import { type Content, markup, type Markup } from '../page/markup.ts';
import { page } from '../page/page.ts';
import { abreast, type Column, facts, note, paragraph, type Section, table, verbatim } from '../page/parts.ts';
import { clipped, countOf } from '../wording.ts';
import { limitCells, limitHeads } from './limits.ts';
import { maxPlotted, type Regression } from './regressions.ts';
import { cellsOf, headsOf, objectiveOf, type Row, rowsIn, scenarioCounts, troublesOf } from './rows.ts';
import { caveatsOf, methodOf, type Scope, titleOf } from './wording.ts';

const tones: Record<State, string> = { regression: 'worse', unclear: 'unclear', improvement: 'better', same: '' };
const maxInOpening = 8;

function figureTable(caption: string, comparison: PatchComparison, rows: Row[]): Markup {
  const [, ...heads] = headsOf(comparison);
  const columns = heads.map((head, index): Column<Row> => ({
    head: clipped(head, 40),
    kind: index < 2 ? 'name' : undefined,
    cell: (row) => cellsOf(row)[index + 1],
  }));
  const result: Column<Row> = {
    head: 'result',
    kind: 'name',
    cell: (row) => markup`<span class="tag ${tones[row.figure.state]}">${cellsOf(row)[0]}</span>`,
  };
  return table(caption, [result, ...columns], rows);
}

function list(items: Content[]): Content {
  return items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

function opening(comparison: PatchComparison, regressions: Regression[], scope: Scope): Markup {
  const { verdict, scenarios, warnings } = comparison;
  const tone = verdict === null ? 'unclear' : verdict === 'pass' ? 'better' : 'worse';
  const worst = regressions.slice(0, maxInOpening).map((regression, index) => {
    const link = markup`<a href="#regression-${index + 1}">${regression.name}</a>`;
    if (regression.failure) return markup`${link}: ${regression.failure.kind}.`;
    const [, , figure, baseline, candidate] = cellsOf({ scenario: regression, figure: regression.metrics[0]! });
    return markup`${link}: from ${baseline} to <b>${candidate}</b> in ${figure}.`;
  });
  const more = regressions.length - worst.length;
  const counts = [scenarioCounts(comparison), ...caveatsOf(comparison, scope)].join(' ').trim();
  return markup`<header>ccforge compare</header><h1>${titleOf(comparison)}</h1>
    ${counts && markup`<p class="banner ${tone}">${counts}</p>`}
    ${facts([
      ['Worst first', list([...worst, ...(more > 0 ? [`And ${countOf(more, 'more scenario')}, below.`] : [])])],
      ['Not judged', list(troublesOf({ scenarios: scenarios.filter(({ state }) => state === 'unjudged') }))],
      ['Warnings', list(warnings)],
      ['Judged on', `The ${scope.source.join(' ')}`],
    ])}`;
}

function regressionPart(comparison: PatchComparison, regression: Regression, index: number): Markup {
  const { name, description, failure, metrics, charts, replay } = regression;
  const rows = metrics.map((figure) => ({ scenario: regression, figure }));
  return markup`<div id="regression-${index + 1}">
    ${rows.length > 0 ? figureTable(name, comparison, rows) : markup`<h3>${name}</h3>`}
    ${description && note(description)}
    ${failure && markup`<p class="banner worse"><b>Run ${failure.run + 1}: ${failure.kind}.</b> ${failure.reason}</p>`}
    ${abreast(...charts)}
    ${verbatim(replay)}</div>`;
}

function regressionsSection(comparison: PatchComparison, regressions: Regression[]): Section {
  const explanation = note(
    'Each plot shows the run whose difference is nearest to the mean, in virtual time, on the same scales for both sides. ',
    regressions.length > maxPlotted && `Only the worst ${maxPlotted} scenarios are plotted. `,
    'The command under it takes all runs of the scenario again.',
  );
  const parts = regressions.map((regression, index) => regressionPart(comparison, regression, index));
  return { id: 'regressions', title: 'Regressions', body: [explanation, parts] };
}

const columnsOf = (heads: string[], firstHead: string): Column<string[]>[] =>
  heads.map((head, index) => ({
    head: head || firstHead,
    kind: index === 0 ? 'name' : undefined,
    cell: (line) => line[index],
  }));

function limitsSection({ limits = [] }: PatchComparison): Section | null {
  if (limits.length === 0) return null;
  const body = table("The campaign's limits", columnsOf(limitHeads, 'result'), limits.map(limitCells));
  return { id: 'limits', title: 'Limits', body };
}

function objectiveSection(comparison: PatchComparison): Section | null {
  if (!comparison.objective) return null;
  const { heads, lines, sentence } = objectiveOf(comparison, comparison.objective);
  const body = [
    paragraph(sentence),
    table('Means', columnsOf(heads, 'controller'), lines),
    note(`Utility: ${comparison.objective.description}.`),
  ];
  return { id: 'objective', title: 'The objective', body };
}

export function comparisonPage(comparison: PatchComparison, regressions: Regression[], scope: Scope): string {
  const { candidate, baseline, scenarios } = comparison;
  const figures = (id: string, title: string, caption: string, rows: Row[]): Section | null =>
    rows.length > 0 ? { id, title, body: figureTable(caption, comparison, rows) } : null;
  const everyFigure = scenarios.flatMap((scenario) => scenario.metrics.map((figure) => ({ scenario, figure })));
  const sections = [
    regressions.length > 0 ? regressionsSection(comparison, regressions) : null,
    limitsSection(comparison),
    objectiveSection(comparison),
    figures('unclear', 'Unclear', 'These may be regressions, but do not fail', rowsIn('unclear', scenarios)),
    figures('gains', 'Gains', 'Better by more than the margin, beyond doubt', rowsIn('improvement', scenarios)),
    figures('figures', 'All figures', 'By scenario, worst first', everyFigure),
    {
      id: 'method',
      title: 'Method',
      body: [
        [...methodOf(comparison), 'The command was:'].map((sentence) => paragraph(sentence)),
        verbatim(scope.command),
      ],
    },
  ];
  return page(
    `${candidate} against ${baseline}: ccforge compare`,
    opening(comparison, regressions, scope),
    sections.filter((section) => section !== null),
  );
}
