import type { Blocker } from '../../evaluation/recording-detail.ts';
import type { FlowPoint, TimeSeries } from '../../evaluation/time-series.ts';
import { meanOf } from '../../statistics/mean.ts';
import { inChunks } from '../../store/rows.ts';
import type { Markup } from '../page/markup.ts';
import { draw, type Spec } from './draw.ts';
import { colours, ink } from './palette.ts';
import { pointsOf, runningTotal } from './steps.ts';

type Values = (number | null)[];

/** A line for each flow, over an area that belongs to the link. */
interface Panel {
  title: string;
  link?: Values;
  flows?: Values[];
  /** The most that its axis need show. */
  ceiling?: number;
}

const width = 640;
const maxPoints = 250;
const flowColours = [colours.blue, colours.orange, colours.green, colours.pink];
const blockers: Record<Blocker, { label: string; colour: string }> = {
  window: { label: 'the window', colour: '#5e4b8b' },
  pacing: { label: 'pacing', colour: '#e9b949' },
  flowControl: { label: 'flow control', colour: '#b3261e' },
  application: { label: 'no data, or send buffer full', colour: '#d9dde2' },
};

function panelsOf({ link, flows }: TimeSeries): Panel[] {
  const each = (valueOf: (point: FlowPoint) => number | null): Values[] =>
    flows.map(({ points }) => points.map(valueOf));
  const kB = (bytes: number | null): number | null => bytes && bytes / 1000;
  const names = [...new Set(flows.flatMap(({ valueNames }) => valueNames))];
  return [
    {
      title: "Goodput (Mbps), with its leaps clipped. Grey: the link's capacity",
      link: link.map((point) => point.capacityMbps),
      flows: each((point) => point.goodputMbps),
      // Goodput leaps when a gap in the data is filled, and would dwarf the rest.
      ceiling: 1.5 * link.reduce((most, point) => Math.max(most, point.capacityMbps), 0),
    },
    { title: 'Congestion window (kB)', flows: each((point) => kB(point.windowBytes)) },
    {
      title: "Bytes in flight (kB). Grey: the bytes in the link's queue",
      link: link.map((point) => kB(point.queueBytes)),
      flows: each((point) => kB(point.inFlightBytes)),
    },
    {
      title: "RTT (ms). Grey: the wait in the link's queue",
      link: link.map((point) => point.queueDelayMs),
      flows: each((point) => point.rttMs),
    },
    {
      title: 'Packets declared lost so far. Grey: those that the link lost',
      link: runningTotal(link.map((point) => point.droppedPackets + point.randomlyLostPackets)),
      flows: flows.map(({ points }) => runningTotal(points.map((point) => point.lostPackets))),
    },
    ...(link.some((point) => point.markedPackets > 0)
      ? [
          {
            title: 'Grey: the packets that the link has marked so far',
            link: runningTotal(link.map((point) => point.markedPackets)),
          },
        ]
      : []),
    ...names.map((name) => ({
      title: `${name}, from the patch`,
      flows: flows.map(({ valueNames, points }) =>
        points.map(({ values }) => values[valueNames.indexOf(name)] ?? null),
      ),
    })),
  ];
}

/** What held each flow back for longest in each stretch of `size` steps. */
function blockedStretches({ flows }: TimeSeries, stepS: number, size: number): object[] {
  return flows.flatMap(({ label, points }) =>
    [...inChunks(points, size)].flatMap((chunk, index) => {
      const [longest] = (Object.keys(blockers) as Blocker[])
        .map((by) => ({ by: blockers[by].label, share: meanOf(chunk.map(({ blocked }) => blocked[by])) ?? 0 }))
        .sort((a, b) => b.share - a.share);
      const timeS = index * size * stepS;
      return longest?.share
        ? { flow: label.split(' ')[0], by: longest.by, timeS, endS: timeS + chunk.length * stepS }
        : [];
    }),
  );
}

const stepSOf = ({ link }: TimeSeries): number => link[0]?.timeS ?? 1;
const stepsInPoint = ({ link }: TimeSeries): number => Math.max(1, Math.ceil(link.length / maxPoints));

/** The highest point that each panel has in any of these runs, by its title. */
function topsOf(runs: TimeSeries[]): Map<string, number> {
  const tops = new Map<string, number>();
  for (const run of runs) {
    for (const { title, link = [], flows = [], ceiling = Infinity } of panelsOf(run)) {
      const points = [link, ...flows].flatMap((values) => pointsOf(values, 1, stepsInPoint(run)));
      const top = Math.min(ceiling, Math.max(...points.map(({ value }) => value ?? 0)));
      tops.set(title, Math.max(top, tops.get(title) ?? 0));
    }
  }
  return tops;
}

/** One run over time: every flow, the down link, and the patch's own values. It shares its scales with those `beside` it. */
export function runChart(
  title: string,
  subtitle: string,
  series: TimeSeries,
  beside: TimeSeries[] = [],
): Promise<Markup> {
  const [stepS, size, tops] = [stepSOf(series), stepsInPoint(series), topsOf([series, ...beside])];
  const endS = Math.max(...[series, ...beside].map(({ link }) => link.at(-1)?.timeS ?? 1));
  const labels = series.flows.map(({ label }) => label);
  const heading = (text: string): object => ({ text, color: ink, fontSize: 11.5, fontWeight: 'normal', offset: 3 });
  const x = {
    field: 'timeS',
    type: 'quantitative',
    title: null,
    scale: { domain: [0, endS], nice: false },
    axis: { grid: false, tickCount: 10 },
  };
  const yOf = (panel: string): object => ({
    ...{
      field: 'value',
      type: 'quantitative',
      title: null,
      stack: null,
      axis: { tickCount: 3, format: '~r', minExtent: 46 },
    },
    scale: { domainMax: tops.get(panel) || 1, clamp: true },
  });
  const scale = {
    domain: labels,
    ...(labels.length > flowColours.length ? { scheme: 'tableau20' } : { range: flowColours }),
  };
  const points = (values: Values): object[] => pointsOf(values, stepS * 1000, size);

  const lines = panelsOf(series).map(({ title: text, link = [], flows = [] }) => ({
    ...{ title: heading(text), width, height: 72 },
    layer: [
      {
        data: { values: points(link) },
        mark: { type: 'area', color: colours.grey, opacity: 0.35 },
        encoding: { x, y: yOf(text) },
      },
      {
        data: {
          values: flows.flatMap((values, flow) => points(values).map((point) => ({ ...point, flow: labels[flow] }))),
        },
        mark: { type: 'line', strokeWidth: 1.3, strokeJoin: 'round' },
        encoding: { x, y: yOf(text), color: { field: 'flow', type: 'nominal', scale, legend: { columns: 4 } } },
      },
    ],
  }));
  const kinds = Object.values(blockers);
  const blocked = {
    ...{ title: heading("What held each flow's server back"), width, height: { step: 14 } },
    data: { values: blockedStretches(series, stepS, size) },
    mark: { type: 'bar' },
    encoding: {
      x: { ...x, title: 'Time (s)' },
      x2: { field: 'endS' },
      y: { field: 'flow', type: 'nominal', title: null, sort: null },
      fill: {
        ...{ field: 'by', type: 'nominal', legend: { orient: 'bottom' } },
        scale: { domain: kinds.map(({ label }) => label), range: kinds.map(({ colour }) => colour) },
      },
    },
  };
  return draw(title, [subtitle], { vconcat: [...lines, blocked], spacing: 12 } as Spec);
}
