import type { OverTime } from '../campaign/conversation.ts';
import { rounded } from '../campaign/rounded.ts';
import type { Blocker } from '../evaluation/recording-detail.ts';
import type { FlowPoint, LinkPoint, TimeSeries } from '../evaluation/time-series.ts';
import { runsCandidate, type Scenario } from '../scenarios/scenario.ts';
import { meanOf } from '../statistics/mean.ts';
import { inChunks } from '../store/rows.ts';

export const textTable = (rows: string[][]): string => rows.map((cells) => cells.join(' | ')).join('\n');

type Point = LinkPoint & FlowPoint;

const short = (value: number | null | undefined): string =>
  typeof value === 'number' ? String(rounded(value, Math.abs(value) < 100 ? 3 : 6)) : '-';
const whole = (value: number | null | undefined, unit = 1): string =>
  typeof value === 'number' ? (value / unit).toFixed(0) : '-';

function mainBlocker(points: Point[]): string {
  const shareOf = (blocker: Blocker): number => meanOf(points.map(({ blocked }) => blocked[blocker])) ?? 0;
  const [most] = (Object.keys(points[0]!.blocked) as Blocker[]).sort((a, b) => shareOf(b) - shareOf(a));
  return shareOf(most!) > 0 ? most! : '-';
}

function rowOf(points: Point[]): string[] {
  const last = points.at(-1)!;
  const delaysMs = points.flatMap(({ queueDelayMs }) => queueDelayMs ?? []);
  return [
    String(last.timeS),
    short(meanOf(points.map(({ capacityMbps }) => capacityMbps))),
    short(meanOf(points.map(({ linkMbps }) => linkMbps))),
    short(meanOf(points.map(({ goodputMbps }) => goodputMbps))),
    whole(last.windowBytes, 1000),
    whole(last.inFlightBytes, 1000),
    whole(delaysMs.length > 0 ? Math.max(...delaysMs) : null),
    String(points.reduce((sum, { droppedPackets }) => sum + droppedPackets, 0)),
    mainBlocker(points),
  ];
}

/**
 * One flow of a run as a short table: the first, or the first of the candidate's in `scenario`. A row has the mean rates
 * of its stretch of time, and the state at its end.
 */
export function describeRun(
  { link, flows }: TimeSeries,
  { fromS = 0, toS = Infinity }: OverTime,
  mostRows = 40,
  scenario?: Scenario,
): string {
  const shown = flows[Math.max(0, scenario?.flows.findIndex(runsCandidate) ?? 0)]!;
  const others = flows.filter((flow) => flow !== shown);
  const points = link
    .map((point, step) => ({ ...point, ...shown.points[step]!, step }))
    .filter(({ timeS }) => timeS > fromS && timeS <= toS);
  if (points.length === 0) return `The run lasts from 0 to ${link.at(-1)?.timeS ?? 0} s, and has nothing in that time.`;
  const heading = ['until s', 'capacity Mbps', 'carried Mbps', 'in order Mbps', 'window kB', 'in flight kB'];
  const further = scenario ? ['RTT ms', ...others.map(({ label }) => `flow ${label} Mbps`)] : [];
  const furtherCells = (stretch: typeof points): string[] => [
    whole(stretch.at(-1)!.smoothedRttMs),
    ...others.map((other) => short(meanOf(stretch.map(({ step }) => other.points[step]!.goodputMbps)))),
  ];
  return textTable([
    [...heading, 'longest queue wait ms', 'dropped', 'mostly held by', ...further, ...shown.valueNames],
    ...[...inChunks(points, Math.ceil(points.length / mostRows))].map((stretch) => [
      ...rowOf(stretch),
      ...(scenario ? furtherCells(stretch) : []),
      ...shown.valueNames.map((_, index) => short(stretch.at(-1)!.values[index])),
    ]),
  ]);
}
