import type { Correlations } from '../../statistics/correlation.ts';
import { meanOf } from '../../statistics/mean.ts';
import { inChunks } from '../../store/rows.ts';
import type { Markup } from '../page/markup.ts';
import { clipped } from '../wording.ts';
import { draw } from './draw.ts';
import { colours } from './palette.ts';

const maxBlocks = 48;
const side = 230;
const labelHeight = 13;

/** The places at which a domain begins, as far as their labels do not overlap. */
function domainStarts(domains: string[]): number[] {
  const starts: number[] = [];
  for (const [place, domain] of domains.entries()) {
    const hasRoom = ((place - (starts.at(-1) ?? -Infinity)) * side) / domains.length >= labelHeight;
    if (domain !== domains[place - 1] && hasRoom) starts.push(place);
  }
  return starts;
}

/** `domains` names the domain of each of the utility matrix's conditions, where they are known. */
export function correlationChart({ matrix, columns }: Correlations, domains?: string[]): Promise<Markup> {
  const size = Math.ceil(matrix.length / maxBlocks);
  const blocks = [...inChunks([...matrix.keys()], size)];
  const values = blocks.flatMap((rows) =>
    blocks.flatMap((across) => {
      // Within a block, each condition's 1 with itself would hide how little the others agree.
      const cells = rows.flatMap((row) => across.map((at) => (size > 1 && row === at ? null : matrix[row]![at])));
      const r = meanOf(cells);
      return r === null ? [] : { x: across[0], x2: across.at(-1)! + 1, y: rows[0], y2: rows.at(-1)! + 1, r };
    }),
  );
  const scale = { domain: [0, matrix.length], nice: false };
  const names = domains && columns.map((column) => clipped(domains[column]!, 10));
  const byDomain = names && {
    values: domainStarts(names),
    labelExpr: `${JSON.stringify(names)}[datum.value]`,
    ...{ ticks: true, tickSize: 6, labelBaseline: 'top' as const, labelPadding: 2, title: null },
  };
  const axis = { grid: false, tickMinStep: 1, format: 'd' };
  const cell = size > 1 ? `A cell is the mean of up to ${size} by ${size} pairs.` : 'A cell is a pair of conditions.';
  return draw('Correlation of the conditions', [cell], {
    data: { values },
    width: side,
    height: side,
    mark: { type: 'rect' },
    encoding: {
      x: { field: 'x', type: 'quantitative', title: 'Condition', scale, axis },
      y: {
        field: 'y',
        type: 'quantitative',
        title: 'Condition',
        scale: { ...scale, reverse: true },
        axis: { ...axis, ...byDomain },
      },
      x2: { field: 'x2' },
      y2: { field: 'y2' },
      color: {
        field: 'r',
        type: 'quantitative',
        // No correlation is nearly clear, so that the scale works on a page of any colour.
        scale: {
          domain: [-1, 0, 1],
          range: [colours.orange, 'rgba(132,141,151,0.08)', colours.blue],
          interpolate: 'rgb',
        },
        legend: {
          orient: 'right',
          title: 'r',
          titleColor: 'currentColor',
          gradientLength: side - 16,
          gradientThickness: 10,
          values: [-1, 0, 1],
        },
      },
    },
  });
}
