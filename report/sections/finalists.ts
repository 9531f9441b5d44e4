import { stringify } from 'yaml';
import { metricNames, metricOf } from '../../campaign/outcome.ts';
import type { Comparison, Finalist, Verification } from '../../campaign/progress.ts';
import { describeBreach } from '../../campaign/requirements.ts';
import { kindsOf } from '../../campaign/condition-kinds.ts';
import { verifyConditions } from '../../search/scope.ts';
import { byConditionChart } from '../charts/by-condition.ts';
import { tradeOffChart } from '../charts/trade-off.ts';
import type { Contender, Evidence } from '../evidence.ts';
import { counted, percent, percentChange, signed } from '../figures.ts';
import { metricCell, metricHead } from '../metric-columns.ts';
import { type Content, markup } from '../page/markup.ts';
import { candidateId, code, type Column, gallery, note, paragraph, type Section, table } from '../page/parts.ts';
import { concludedOf, describeChallenge, describeSuite, type Regression, regressionsIn } from '../scrutiny.ts';
import type { Study } from '../study.ts';
import { capitalized, clipped, shortId } from '../wording.ts';
import { replayAdvice } from './requirements.ts';
import { isRuledOut, markedId } from './score-columns.ts';

function nameOf(study: Study, { id, role }: Contender): Content {
  if (role === 'best') return markup`<b>${candidateId(id)}</b>`;
  return { finalist: markedId(study, id), stock: 'stock', tuned: 'tuned', repaired: 'repaired', cubic: 'Cubic' }[role];
}

const latency: Column<Contender> = { head: 'Latency', cell: (each) => percentChange(each.latencyChange) };

const changes = (study: Study, { stock }: Evidence): Column<Contender>[] => [
  { head: 'Controller', kind: 'name', cell: (each) => nameOf(study, each) },
  { head: 'Throughput', cell: (each) => percentChange(each.throughputChange) },
  ...(stock.latencyMs === null ? [] : [latency]),
];

/** A column for each further metric that was measured. */
function metricColumns(contenders: Contender[]): Column<Contender>[] {
  return metricNames
    .filter((name) => name !== 'throughputKbps' && name !== 'latencyMs' && metricOf(name).better !== 'neither')
    .filter((name) => contenders.some((each) => each[name] !== null))
    .map((name) => ({
      head: metricHead(name).replace(/^[a-z](?!\d)/, (letter) => letter.toUpperCase()),
      cell: (each) => metricCell(name, each[name]),
    }));
}

const inCompany: Column<Contender>[] = [
  { head: 'Share beside Cubic', cell: (each) => percent(each.shareAgainstCubic) },
  { head: "Latecomer's share", cell: (each) => percent(each.latecomerShare) },
  { head: 'Throughput, 60\u00a0s', cell: (each) => percentChange(each.longThroughputChange) },
];

function comparisonCell(comparison: Comparison | null): Content {
  if (!comparison) return '-';
  const { mean, low, high, verdict } = comparison;
  return markup`<span class="tag ${verdict}">${verdict}</span> ${signed(mean)}
    <small>${low === null ? 'no interval' : `${signed(low)} to ${signed(high)}`}</small>`;
}

function remarks({ failure, breaches = [], warnings }: Finalist): string {
  const faults = [...(failure ? [failure] : []), ...breaches.map(describeBreach)];
  return clipped([...(faults.length > 0 ? ['It cannot win:'] : []), ...faults, ...warnings].join(' '), 1000) || 'none';
}

const overRepaired: Column<Finalist> = {
  head: 'Against repaired',
  cell: ({ againstRepaired = null }) => comparisonCell(againstRepaired),
};

const verdicts = (study: Study, { repaired }: Verification): Column<Finalist>[] => [
  { head: 'Finalist', kind: 'name', cell: ({ id }) => markedId(study, id) },
  {
    head: capitalized(kindsOf(verifyConditions(study.campaign))),
    cell: ({ againstStock }) => counted(againstStock?.traces ?? 0),
  },
  { head: 'Against stock', cell: ({ againstStock }) => comparisonCell(againstStock) },
  { head: 'Against tuned', cell: ({ againstTuned }) => comparisonCell(againstTuned) },
  ...(repaired ? [overRepaired] : []),
  { head: 'Against Cubic', cell: ({ againstCubic }) => comparisonCell(againstCubic) },
  { head: 'Failures and warnings', kind: 'prose', cell: remarks },
];

const scrutinyColumns: Column<Finalist>[] = [
  { head: 'Finalist', kind: 'name', cell: ({ id }) => candidateId(id) },
  { head: 'Suite', kind: 'prose', cell: ({ suite }) => (suite ? describeSuite(suite) : '-') },
  { head: 'Challenge', kind: 'prose', cell: ({ challenge }) => (challenge ? describeChallenge(challenge) : '-') },
];

const regressionColumns: Column<Regression & { id: string }>[] = [
  { head: 'Finalist', kind: 'name', cell: ({ id }) => candidateId(id) },
  { head: 'Found by', kind: 'name', cell: ({ source }) => source },
  {
    head: 'Scenario',
    kind: 'prose',
    cell: ({ name, written }) => [
      clipped(name, 100),
      written && markup`<small>${code(stringify(written, { collectionStyle: 'flow', lineWidth: 0 }))}</small>`,
    ],
  },
  { head: 'What regresses', kind: 'prose', cell: ({ finding }) => clipped(finding, 1000) },
];

function scrutinyTables(name: string, { finalists }: Verification): Content {
  if (!finalists.some(({ suite }) => suite)) return null;
  const regressions = finalists.flatMap((each) => regressionsIn(each).map((found) => ({ ...found, id: each.id })));
  return [
    table('The suite and the challenge', scrutinyColumns, finalists),
    regressions.length > 0 && table('Where each finalist regresses', regressionColumns, regressions),
    note(
      'Both are in virtual time, on fresh seeds. A regression here rules a finalist out only if it breaks a requirement. ',
      finalists.some(({ challenge }) => challenge?.finds.length) && replayAdvice(name),
    ),
  ];
}

async function besideControls(study: Study, evidence: Evidence): Promise<Content> {
  const { best, contenders, verification } = evidence;
  const { tuned, repaired } = study.status.controls;
  const utilities = best.utilities.filter((utility) => utility !== null);
  const alone = [...changes(study, evidence), ...metricColumns(contenders)];
  return [
    paragraph('These figures come from the same measurements as the verdict.'),
    gallery([
      await tradeOffChart(contenders, (id) => isRuledOut(study, id)),
      await byConditionChart(`Where ${shortId(best.id)} gains and loses`, 'Stock is at 0.', 'Utility', utilities),
    ]),
    table('What each controller does to the link', verification ? [...alone, ...inCompany] : alone, contenders),
    note(
      'Throughput and latency are changes against stock. ',
      verification && 'The last three columns are from downloads on up to four conditions, and have no interval. ',
      repaired && 'Repaired is stock with its plain bugs mended. ',
      tuned && `Tuned is the best of ${counted(tuned.settings)} settings of stock's constants: ${tuned.setting}.`,
    ),
  ];
}

export async function finalistsSection(study: Study): Promise<Section | null> {
  const { evidence, status } = study;
  const verification = concludedOf(status);
  if (!evidence && !verification) return null;
  const body = [
    evidence && (await besideControls(study, evidence)),
    verification && [
      table('Differences in utility, with 95% intervals', verdicts(study, verification), verification.finalists),
      note(
        'The intervals hold for all finalists at once. Of those that beat stock and can win, the verdict names the one ',
        "that the search ranked highest, so that the verification's luck does not choose.",
      ),
      scrutinyTables(status.name, verification),
    ],
  ];
  return { id: 'finalists', title: 'Finalists and controls', body };
}
