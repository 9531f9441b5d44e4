import type { RecallCurve, RecallMethod } from '../../statistics/recall.ts';
import type { Markup } from '../page/markup.ts';
import { draw } from './draw.ts';
import { colours, dashes } from './palette.ts';

export const methodNames: Record<RecallMethod, string> = {
  race: 'race',
  greedy: 'greedy',
  random: 'Random',
  'bw-var': 'BW-Var',
};

const methodColours = { race: colours.blue, greedy: colours.orange, random: colours.grey, 'bw-var': colours.green };

function recallChart(curves: RecallCurve[]): Promise<Markup> {
  const { top, conditions } = curves[0]!;
  const domain = curves.map(({ method }) => methodNames[method]);
  const values = curves.flatMap(({ method, points }) =>
    points.map(({ confirmed, recall }) => ({ method: methodNames[method], confirmed, recall })),
  );
  const legend = { symbolType: 'stroke', symbolStrokeWidth: 2.5, symbolSize: 300 };
  return draw(`Recall at K = ${conditions}`, [`How much of the true top ${top} is among the R confirmed.`], {
    data: { values },
    mark: { type: 'line', strokeJoin: 'round' },
    encoding: {
      x: {
        ...{ field: 'confirmed', type: 'quantitative', title: 'R, candidates confirmed on all conditions' },
        scale: { nice: false },
        axis: { tickMinStep: 1, format: 'd' },
      },
      y: { field: 'recall', type: 'quantitative', title: 'Recall', scale: { domain: [0, 1] }, axis: { format: '%' } },
      color: { field: 'method', scale: { domain, range: curves.map(({ method }) => methodColours[method]) }, legend },
      strokeDash: { field: 'method', scale: { domain, range: dashes }, legend },
    },
  });
}

/** One for each K. */
export function recallCharts(curves: RecallCurve[]): Promise<Markup[]> {
  const counts = [...new Set(curves.map(({ conditions }) => conditions))];
  return Promise.all(counts.map((count) => recallChart(curves.filter(({ conditions }) => conditions === count))));
}
