import { metricNames, metricOf } from '../../campaign/outcome.ts';
import type { Comparison, Finalist, Verification } from '../../campaign/progress.ts';
import { byConditionChart } from '../charts/by-condition.ts';
import { tradeOffChart } from '../charts/trade-off.ts';
import type { Contender } from '../evidence.ts';
import { counted, percent, percentChange, signed } from '../figures.ts';
import { metricCell, metricHead } from '../metric-columns.ts';
import { type Content, markup } from '../page/markup.ts';
import { candidateId, type Column, gallery, note, paragraph, type Section, table } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { clipped, shortId } from '../wording.ts';

function nameOf({ id, role }: Contender): Content {
  if (role === 'best') return markup`<b>${candidateId(id)}</b>`;
  return { finalist: candidateId(id), stock: 'stock', tuned: 'tuned', repaired: 'repaired', cubic: 'Cubic' }[role];
}

const changes: Column<Contender>[] = [
  { head: 'Controller', kind: 'name', cell: nameOf },
  { head: 'Throughput', cell: (each) => percentChange(each.throughputChange) },
  { head: 'Latency', cell: (each) => percentChange(each.latencyChange) },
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

function remarks({ failure, warnings }: Finalist): string {
  return clipped([...(failure ? [`It cannot win: ${failure}`] : []), ...warnings].join(' '), 1000) || 'none';
}

const overRepaired: Column<Finalist> = {
  head: 'Against repaired',
  cell: ({ againstRepaired = null }) => comparisonCell(againstRepaired),
};

const verdicts = ({ repaired }: Verification): Column<Finalist>[] => [
  { head: 'Finalist', kind: 'name', cell: ({ id }) => candidateId(id) },
  { head: 'Traces', cell: ({ againstStock }) => counted(againstStock?.traces ?? 0) },
  { head: 'Against stock', cell: ({ againstStock }) => comparisonCell(againstStock) },
  { head: 'Against tuned', cell: ({ againstTuned }) => comparisonCell(againstTuned) },
  ...(repaired ? [overRepaired] : []),
  { head: 'Against Cubic', cell: ({ againstCubic }) => comparisonCell(againstCubic) },
  { head: 'Failures and warnings', kind: 'prose', cell: remarks },
];

export async function finalistsSection({ evidence, status }: Study): Promise<Section | null> {
  if (!evidence) return null;
  const { best, contenders, verification } = evidence;
  const { tuned } = status.controls;
  const utilities = best.utilities.filter((utility) => utility !== null);
  const alone = [...changes, ...metricColumns(contenders)];
  const body = [
    paragraph('These figures come from the same measurements as the verdict.'),
    gallery([
      await tradeOffChart(contenders),
      await byConditionChart(`Where ${shortId(best.id)} gains and loses`, 'Stock is at 0.', 'Utility', utilities),
    ]),
    table('What each controller does to the link', verification ? [...alone, ...inCompany] : alone, contenders),
    note(
      'Throughput and latency are changes against stock. ',
      verification && 'The last three columns rest on up to four conditions, and have no interval. ',
      status.controls.repaired && 'Repaired is stock with its plain bugs mended. ',
      tuned && `Tuned is the best of ${counted(tuned.settings)} settings of stock's constants: ${tuned.setting}.`,
    ),
    verification && [
      table('Differences in utility, with 95% intervals', verdicts(verification), verification.finalists),
      note(
        'The intervals hold for all finalists at once. Of those that beat stock, the verdict names the one that the ',
        "search ranked highest, so that the verification's luck does not choose.",
      ),
    ],
  ];
  return { id: 'finalists', title: 'Finalists and controls', body };
}
