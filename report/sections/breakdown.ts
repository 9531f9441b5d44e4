import type { Comparison } from '../../campaign/progress.ts';
import type { Baseline } from '../../search/scores.ts';
import { minClusters } from '../../statistics/interval.ts';
import type { Case } from '../breakdown/cases.ts';
import { type Effect, effects, intervalAcross, meanAcross, utilityEffect } from '../breakdown/effects.ts';
import { leastShownTerm, withUnit } from '../breakdown/explain.ts';
import type { Division, Group } from '../breakdown/groups.ts';
import type { Evidence } from '../evidence.ts';
import { counted, signed } from '../figures.ts';
import { type Content, markup } from '../page/markup.ts';
import { abreast, type Column, note, paragraph, type Section, table } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { capitalized, listed } from '../wording.ts';

const maxGroups = 20;
const maxWorstConditions = 5;

function intervalCell(found: Comparison | null, show: Effect['show']): Content {
  if (!found) return '-';
  const { mean, low, high, verdict } = found;
  const figure =
    verdict === 'unclear' ? show(mean) : markup`<span class="tag ${verdict}">${show(mean)} ${verdict}</span>`;
  // The unit stands once, after the mean.
  const bound = (value: number | null): string => show(value).split('\u00a0')[0]!;
  return [figure, low !== null && markup`<small>${bound(low)} to ${bound(high)}</small>`];
}

/** The places of the terms to show: all that have a weight, and the caps and the floor where they did something. */
function shownTerms(cases: Case[]): number[] {
  const matters = (index: number): boolean =>
    cases.some(({ terms }) => Math.abs(terms[index]!.value) >= leastShownTerm);
  return cases[0]!.terms.flatMap(({ metric }, index) => (metric || matters(index) ? index : []));
}

function termsTable({ baseline, against }: Evidence, cases: Case[]): Content {
  const rows = [
    ...shownTerms(cases).map((index) => {
      const { label, weight } = cases[0]!.terms[index]!;
      const found = intervalAcross(baseline, cases, { of: ({ terms }) => terms[index]!.value, better: 'higher' });
      return { label: label.replace(/^[a-z](?!\d)/, capitalized), weight, found };
    }),
    { label: 'Their sum, the utility', weight: undefined, found: against.stock },
  ];
  const columns: Column<(typeof rows)[number]>[] = [
    { head: 'Term', kind: 'name', cell: ({ label }) => label },
    { head: 'Weight', cell: ({ weight }) => weight },
    { head: 'Adds to the utility', cell: ({ found }) => intervalCell(found, utilityEffect.show) },
  ];
  return table('The terms of the utility', columns, rows);
}

function metricsTable(baseline: Baseline, cases: Case[]): Content {
  const side = (who: 'own' | 'stock', { metric }: Effect): Content =>
    metric &&
    withUnit(
      metric,
      meanAcross(baseline, cases, (each) => each[who][metric]),
    );
  const columns: Column<Effect>[] = [
    { head: 'Metric', kind: 'name', cell: ({ label }) => label },
    { head: 'Stock', cell: (effect) => side('stock', effect) },
    { head: 'The patch', cell: (effect) => side('own', effect) },
    { head: 'Mean change', cell: (effect) => intervalCell(intervalAcross(baseline, cases, effect), effect.show) },
  ];
  return table(
    'Each metric by itself',
    columns,
    effects.filter(({ metric }) => metric),
  );
}

function divisionTable(baseline: Baseline, { by, groups }: Division): Content {
  const utilityOf = ({ cases }: Group): number => meanAcross(baseline, cases, utilityEffect.of) ?? 0;
  const isRanked = by.length > 1 || groups.length > maxGroups;
  const rows = isRanked ? groups.toSorted((a, b) => utilityOf(a) - utilityOf(b)).slice(0, maxGroups) : groups;
  const columns: Column<Group>[] = [
    { head: capitalized(by.join(', ')), kind: 'name', cell: ({ label }) => label },
    { head: 'Conditions', cell: ({ cases }) => counted(cases.length) },
    { head: 'Below stock', cell: ({ cases }) => counted(cases.filter(({ utility }) => utility < 0).length) },
    ...effects.map((effect): Column<Group> => ({
      head: effect.label,
      cell: ({ cases }) => intervalCell(intervalAcross(baseline, cases, effect), effect.show),
    })),
  ];
  const order =
    groups.length > maxGroups ? `: the worst ${maxGroups} of ${counted(groups.length)}` : ', the worst first';
  return table(`By ${listed(by)}${isRanked ? order : ''}`, columns, rows);
}

function worstTable(cases: Case[]): Content {
  const termColumns = shownTerms(cases).map((index): Column<Case> => {
    const { label, metric } = cases[0]!.terms[index]!;
    const sides = ({ own, stock }: Case): Content =>
      metric && markup`<small>${withUnit(metric, stock[metric])} → ${withUnit(metric, own[metric])}</small>`;
    return { head: `From ${label}`, cell: (each) => [signed(each.terms[index]!.value), sides(each)] };
  });
  const columns: Column<Case>[] = [
    { head: 'Condition', kind: 'prose', cell: ({ label }) => label },
    { head: 'Utility', cell: ({ utility }) => signed(utility) },
    ...termColumns,
  ];
  return [
    table('The worst conditions', columns, cases.slice(0, maxWorstConditions)),
    note("Under each term stand stock's figure and then the patch's."),
  ];
}

export function breakdownSection({ evidence, breakdown }: Study): Section | null {
  if (!evidence || !breakdown?.cases.length) return null;
  const { baseline } = evidence;
  const { cases, divisions } = breakdown;
  const body = [
    paragraph(
      "The patch against stock, in the verdict's measurements. Under each mean stands its own 95% interval, in which ",
      `the windows of one recording count as one piece of evidence. With fewer than ${minClusters} recordings there is none. `,
      'Latency is that of requests on an otherwise idle ',
      'link, and queue delay and loss are those of downloads.',
    ),
    abreast(termsTable(evidence, cases), metricsTable(baseline, cases)),
    divisions.map((division) => divisionTable(baseline, division)),
    divisions.length > 0 &&
      note(
        'A BDP is the bandwidth-delay product: the mean rate of the domain times the RTT. Among many intervals, one in ',
        'twenty misses by chance. The regressions at the top of the page allow for the number of groups.',
      ),
    worstTable(cases),
  ];
  return { id: 'breakdown', title: 'Gains and losses', body };
}
