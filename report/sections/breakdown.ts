import type { Comparison } from '../../campaign/progress.ts';
import { hasScenarios, hasTraces } from '../../campaign/condition-kinds.ts';
import { type Baseline, tailed } from '../../search/scores.ts';
import { minClusters } from '../../statistics/interval.ts';
import { tailShare } from '../../statistics/tail.ts';
import type { Case } from '../breakdown/cases.ts';
import { type Effect, effectsIn, intervalAcross, meanAcross, utilityEffect } from '../breakdown/effects.ts';
import { leastShownTerm, meanWithUnit, withUnit } from '../breakdown/explain.ts';
import type { Division, Group } from '../breakdown/groups.ts';
import { figureIn, type SharedTerm, termsAmong } from '../breakdown/terms.ts';
import type { Evidence } from '../evidence.ts';
import { counted, signed } from '../figures.ts';
import { type Content, markup } from '../page/markup.ts';
import { abreast, type Column, note, paragraph, type Section, table } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { capitalized, clipped, listed } from '../wording.ts';

const maxGroups = 20;
const maxWorstConditions = 5;

function intervalCell(found: Omit<Comparison, 'traces'> | null, show: Effect['show']): Content {
  if (!found) return '-';
  const { mean, low, high, verdict } = found;
  const figure =
    verdict === 'unclear' ? show(mean) : markup`<span class="tag ${verdict}">${show(mean)} ${verdict}</span>`;
  // The unit stands once, after the mean.
  const bound = (value: number | null): string => show(value).split('\u00a0')[0]!;
  return [figure, low !== null && markup`<small>${bound(low)} to ${bound(high)}</small>`];
}

/** All that have a weight, and the caps and the floor where they did something. */
function shownTerms(cases: Case[]): SharedTerm[] {
  const matters = (term: SharedTerm): boolean => cases.some((each) => Math.abs(term.in(each)!.value) >= leastShownTerm);
  return termsAmong(cases).filter((term) => term.metric || matters(term));
}

const titleOf = ({ label }: SharedTerm): string => label.replace(/^[a-z](?!\d)/, capitalized);

function gainOf(baseline: Baseline, cases: Case[], term: SharedTerm): Comparison | null {
  return intervalAcross(baseline, cases, { of: (each) => term.in(each)?.value ?? 0, better: 'higher' });
}

function termsTable({ baseline, best, against }: Evidence, cases: Case[]): Content {
  const { tailWeight } = baseline.campaign.config.utility;
  const withTail = tailed(baseline, best.utilities);
  const mean = meanAcross(baseline, cases, ({ index, utility }) => withTail[index]! - utility) ?? 0;
  // It can only take away, so an interval would always call it worse.
  const tail = { mean, low: null, high: null, verdict: 'unclear' } as const;
  const rows = [
    ...shownTerms(cases).map((term) => {
      return { label: titleOf(term), weight: term.weights.join(' or '), found: gainOf(baseline, cases, term) };
    }),
    ...(tailWeight ? [{ label: `The weight of the worst ${100 * tailShare}%`, weight: tailWeight, found: tail }] : []),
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
  const columns: Column<Effect>[] = [
    { head: 'Metric', kind: 'name', cell: ({ label }) => label },
    { head: 'Stock', cell: ({ metric }) => meanWithUnit(baseline, cases, 'stock', metric!) },
    { head: 'The patch', cell: ({ metric }) => meanWithUnit(baseline, cases, 'own', metric!) },
    { head: 'Mean change', cell: (effect) => intervalCell(intervalAcross(baseline, cases, effect), effect.show) },
  ];
  return table(
    'Each metric by itself',
    columns,
    effectsIn(cases).filter(({ metric }) => metric),
  );
}

/** A mean over all domains would mix the response times of video with those of small calls. */
function scenarioTermsTable(baseline: Baseline, all: Case[]): Content {
  const domains = [...new Set(all.flatMap(({ condition }) => (condition.searched ? condition.domain : [])))].sort();
  if (domains.length === 0) return null;
  const rows = domains.slice(0, maxGroups).flatMap((domain) => {
    const cases = all.filter(({ condition }) => condition.searched && condition.domain === domain);
    return shownTerms(cases).map((term) => ({ domain, cases, term }));
  });
  type Row = (typeof rows)[number];
  const side =
    (who: 'own' | 'stock') =>
    ({ cases, term }: Row): Content =>
      term.metric && meanWithUnit(baseline, cases.filter(term.in), who, term.metric);
  const columns: Column<Row>[] = [
    { head: 'Domain', kind: 'name', cell: ({ domain }) => clipped(domain, 60) },
    { head: 'Term', kind: 'name', cell: ({ term }) => titleOf(term) },
    { head: 'Weight', cell: ({ term }) => term.weights.join(' or ') },
    { head: 'Stock', cell: side('stock') },
    { head: 'The patch', cell: side('own') },
    {
      head: "Adds to the domain's utility",
      cell: ({ cases, term }) => intervalCell(gainOf(baseline, cases, term), utilityEffect.show),
    },
  ];
  return [
    table('The terms of each domain of scenarios', columns, rows),
    note(
      "A term is the mean of each scenario's own gain, so it can differ from the change in the two means.",
      domains.length > maxGroups && ` Only the first ${maxGroups} domains are shown.`,
    ),
  ];
}

function divisionTable(baseline: Baseline, { by, groups }: Division): Content {
  const utilityOf = ({ cases }: Group): number => meanAcross(baseline, cases, utilityEffect.of) ?? 0;
  const isRanked = by.length > 1 || groups.length > maxGroups;
  const rows = isRanked ? groups.toSorted((a, b) => utilityOf(a) - utilityOf(b)).slice(0, maxGroups) : groups;
  const columns: Column<Group>[] = [
    { head: capitalized(by.join(', ')), kind: 'name', cell: ({ label }) => label },
    { head: 'Conditions', cell: ({ cases }) => counted(cases.length) },
    { head: 'Below stock', cell: ({ cases }) => counted(cases.filter(({ utility }) => utility < 0).length) },
    ...effectsIn(groups.flatMap(({ cases }) => cases)).map((effect): Column<Group> => ({
      head: effect.label,
      cell: ({ cases }) => intervalCell(intervalAcross(baseline, cases, effect), effect.show),
    })),
  ];
  const order =
    groups.length > maxGroups ? `: the worst ${maxGroups} of ${counted(groups.length)}` : ', the worst first';
  return table(`By ${listed(by)}${isRanked ? order : ''}`, columns, rows);
}

function worstTable(cases: Case[]): Content {
  const worst = cases.slice(0, maxWorstConditions);
  const termColumns = shownTerms(worst).map((term): Column<Case> => {
    const { label, metric } = term;
    const sides = ({ own, stock }: Case): Content =>
      metric &&
      markup`<small>${withUnit(metric, figureIn(stock, metric))} → ${withUnit(metric, figureIn(own, metric))}</small>`;
    return {
      head: `From ${label}`,
      cell: (each) => (term.in(each) ? [signed(term.in(each)!.value), sides(each)] : '-'),
    };
  });
  const columns: Column<Case>[] = [
    { head: 'Condition', kind: 'prose', cell: ({ label }) => label },
    { head: 'Utility', cell: ({ utility }) => signed(utility) },
    ...termColumns,
  ];
  return [
    table('The worst conditions', columns, worst),
    note("Under each term stand stock's figure and then the patch's."),
  ];
}

export function breakdownSection({ evidence, breakdown }: Study): Section | null {
  if (!evidence || !breakdown?.cases.length) return null;
  const { baseline } = evidence;
  const { cases, divisions } = breakdown;
  const conditions = cases.map(({ condition }) => condition);
  const [onTraces, onScenarios] = [hasTraces(conditions), hasScenarios(conditions)];
  const body = [
    paragraph(
      "The patch against stock, in the verdict's measurements. Under each mean stands its own 95% interval, in which ",
      `the windows of one recording count as one piece of evidence. With fewer than ${minClusters} recordings there is none. `,
      onTraces &&
        `${onScenarios ? 'On a trace, latency' : 'Latency'} is that of requests on an otherwise idle link, and queue delay and loss are those of downloads. `,
      onScenarios &&
        "On a scenario, throughput and response times are those of the patch's own flows, latency is the median response time, and queue delay and loss are the link's. ",
      Boolean(baseline.campaign.config.utility.tailWeight) &&
        "Only the first table's sum gives the worst conditions more weight.",
    ),
    abreast(termsTable(evidence, cases), metricsTable(baseline, cases)),
    scenarioTermsTable(baseline, cases),
    divisions.map((division) => divisionTable(baseline, division)),
    divisions.length > 0 &&
      note(
        `A BDP is the bandwidth-delay product: the mean rate of the domain${onScenarios ? ' or the scenario' : ''} times the RTT. `,
        onScenarios && 'A held-out scenario counts under the nearest RTT and queue that the search had in its domain. ',
        'Among many intervals, one in twenty misses by chance. The regressions at the top of the page allow for the number of groups.',
      ),
    worstTable(cases),
  ];
  return { id: 'breakdown', title: 'Gains and losses', body };
}
