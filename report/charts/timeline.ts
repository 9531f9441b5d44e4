import type { Timeline } from '../../campaign/timeline.ts';
import type { Replayed } from '../../evaluation/timeline.ts';
import { counted } from '../figures.ts';
import type { Markup } from '../page/markup.ts';
import { clipped } from '../wording.ts';
import { draw, plotWidth } from './draw.ts';
import { colours, dashes, ink } from './palette.ts';
import { pointsOf, runningTotal } from './steps.ts';

export interface Flow extends Replayed {
  name: string;
}

const lineColours = [colours.blue, colours.green, colours.pink];
/** How many controllers one chart can tell apart, besides stock. */
export const maxFlows = lineColours.length;
const maxPoints = 100;

const panels: { title: string; valuesOf(timeline: Timeline): (number | null)[] }[] = [
  { title: 'Throughput on the link (Mbps)', valuesOf: ({ throughputMbps }) => throughputMbps },
  { title: 'Congestion window (kB)', valuesOf: ({ windowBytes }) => windowBytes.map((bytes) => bytes / 1000) },
  { title: 'Queue delay (ms)', valuesOf: ({ queueDelayMs }) => queueDelayMs },
  { title: 'Packets lost so far', valuesOf: ({ lostPackets }) => runningTotal(lostPackets) },
];

/** One run of each controller on one condition. Stock, if it is among them, comes last. */
export function timelineChart(title: string, subtitle: string[], flows: Flow[]): Promise<Markup> {
  const timelines = flows.map(({ timeline }) => timeline);
  const { capacityMbps, stepMs } = timelines.toSorted((a, b) => b.capacityMbps.length - a.capacityMbps.length)[0]!;
  const size = Math.max(1, Math.ceil(capacityMbps.length / maxPoints));
  const names = flows.map(({ name, goodputMbps, latencyP90Ms }) => {
    const rate = `${goodputMbps.toFixed(2)} Mbps`;
    return `${clipped(name, 24)}: ${latencyP90Ms === undefined ? `the client got ${rate}` : `${rate}, p90 response ${counted(latencyP90Ms)} ms`}`;
  });
  const series = [...names, "the link's capacity"];
  // Rows carry indexes, since two files may have one name.
  const values = [
    ...pointsOf(capacityMbps, stepMs, size).map((point) => ({ ...point, panel: 0, flow: flows.length })),
    ...panels.flatMap(({ valuesOf }, panel) =>
      timelines.flatMap((timeline, flow) =>
        pointsOf(valuesOf(timeline), stepMs, size).map((point) => ({ ...point, panel, flow })),
      ),
    ),
  ];
  const isStock = (flow: number): boolean => flow === flows.length - 1 && flows[flow]?.name === 'stock';
  const domain = [...series.keys()];
  const range = [...names.map((_, flow) => (isStock(flow) ? colours.orange : lineColours[flow]!)), colours.grey];
  const dashRange = series.map((_, flow) => dashes[flow === flows.length ? 0 : flow]!);
  const labelExpr = `${JSON.stringify(series)}[datum.value]`;
  const legend = { labelExpr, columns: 1, symbolType: 'stroke', symbolStrokeWidth: 2.5, symbolSize: 300 };
  return draw(title, subtitle, {
    data: { values },
    facet: {
      row: {
        field: 'panel',
        title: null,
        header: {
          labelExpr: `${JSON.stringify(panels.map((panel) => panel.title))}[datum.value]`,
          ...{ labelOrient: 'top', labelAnchor: 'start', labelPadding: 4, labelColor: ink, labelFontSize: 11.5 },
        },
      },
    },
    spacing: 10,
    resolve: { scale: { y: 'independent' } },
    spec: {
      width: plotWidth,
      height: 72,
      encoding: {
        x: { field: 'timeS', type: 'quantitative', title: 'Time (s)', scale: { nice: false }, axis: { grid: false } },
        y: { field: 'value', type: 'quantitative', title: null, stack: null, axis: { tickCount: 3, format: '~r' } },
      },
      layer: [
        {
          transform: [{ filter: { field: 'flow', equal: flows.length } }],
          mark: { type: 'area', color: colours.grey, opacity: 0.35 },
        },
        {
          transform: [{ filter: { field: 'flow', lt: flows.length } }],
          mark: { type: 'line', strokeWidth: 1.5, strokeJoin: 'round' },
          encoding: {
            color: { field: 'flow', type: 'nominal', scale: { domain, range }, legend },
            strokeDash: { field: 'flow', type: 'nominal', scale: { domain, range: dashRange }, legend },
          },
        },
      ],
    },
  });
}
