import type { Score } from '../../campaign/progress.ts';
import type { Markup } from '../page/markup.ts';
import { countOf } from '../wording.ts';
import { draw } from './draw.ts';
import { colours } from './palette.ts';

export function pilotsChart(scores: Score[]): Promise<Markup> {
  const scale = { padding: 8, nice: false };
  const axis = { format: '+~%', tickCount: 4 };
  return draw('Throughput and latency', [`${countOf(scores.length, 'pilot')}, each measured on all conditions.`], {
    data: { values: scores.map(({ throughputChange, latencyChange }) => ({ throughputChange, latencyChange })) },
    mark: { type: 'circle', color: colours.blue, size: 40, opacity: 0.65 },
    encoding: {
      x: { field: 'latencyChange', type: 'quantitative', title: 'Latency of requests against stock', scale, axis },
      y: { field: 'throughputChange', type: 'quantitative', title: 'Throughput against stock', scale, axis },
    },
  });
}
