import { meanOf } from '../../statistics/mean.ts';
import { inChunks } from '../../store/rows.ts';
import type { Markup } from '../page/markup.ts';
import { draw } from './draw.ts';
import { colours } from './palette.ts';

const maxBars = 100;

/** A figure for each condition, the highest first. */
export function byConditionChart(title: string, subtitle: string, axis: string, figures: number[]): Promise<Markup> {
  const size = Math.ceil(figures.length / maxBars);
  const sorted = figures.toSorted((a, b) => b - a);
  const values = [...inChunks(sorted, size)].map((chunk, index) => ({
    from: index * size + 0.5 + 0.08 * size,
    to: index * size + 0.5 + chunk.length - 0.08 * size,
    figure: meanOf(chunk),
  }));
  return draw(title, [subtitle, ...(size > 1 ? [`A bar is the mean of ${size} conditions.`] : [])], {
    data: { values },
    mark: { type: 'rect' },
    encoding: {
      x: {
        ...{ field: 'from', type: 'quantitative', title: 'Conditions, the highest first' },
        scale: { domain: [0.5, figures.length + 0.5], nice: false, zero: false },
        axis: { grid: false, tickMinStep: 1, format: ',d' },
      },
      x2: { field: 'to' },
      y: { field: 'figure', type: 'quantitative', title: axis },
      y2: { datum: 0 },
      color: { condition: { test: 'datum.figure < 0', value: colours.orange }, value: colours.blue },
    },
  });
}
