import type { Score } from '../../campaign/progress.ts';
import type { Markup } from '../page/markup.ts';
import { countOf } from '../wording.ts';
import { draw } from './draw.ts';
import { colours } from './palette.ts';

/** Without requests there is no latency, and loss takes its place. */
export function pilotsChart(scores: Score[]): Promise<Markup> {
  const hasRequests = !scores[0]?.lacksLatency;
  const scale = { padding: 8, nice: false };
  const axis = { format: '+~%', tickCount: 4 };
  const values = scores.map(({ throughputChange, latencyChange, lossRate, stockLossRate }) => {
    return { throughputChange, cost: hasRequests ? latencyChange : lossRate - stockLossRate };
  });
  const title = hasRequests ? 'Latency of requests against stock' : "Loss less stock's";
  const subtitle = `${countOf(scores.length, 'pilot')}, each measured on all conditions.`;
  return draw(`Throughput and ${hasRequests ? 'latency' : 'loss'}`, [subtitle], {
    data: { values },
    mark: { type: 'circle', color: colours.blue, size: 40, opacity: 0.65 },
    encoding: {
      x: { field: 'cost', type: 'quantitative', title, scale, axis },
      y: { field: 'throughputChange', type: 'quantitative', title: 'Throughput against stock', scale, axis },
    },
  });
}
