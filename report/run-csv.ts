import type { FlowPoint, TimeSeries } from '../evaluation/time-series.ts';
import type { Pages } from './csv/table.ts';

const linkColumns = [
  'capacityMbps',
  'linkMbps',
  'queueBytes',
  'queueDelayMs',
  'droppedPackets',
  'markedPackets',
  'randomlyLostPackets',
] as const;
const flowColumns = [
  'goodputMbps',
  'sentMbps',
  'windowBytes',
  'inFlightBytes',
  'rttMs',
  'smoothedRttMs',
  'minRttMs',
  'lostPackets',
] as const;
const blockedColumns: Record<string, keyof FlowPoint['blocked']> = {
  blockedByWindow: 'window',
  blockedByPacing: 'pacing',
  blockedByFlowControl: 'flowControl',
  blockedByApplication: 'application',
};

/** A row for each step and flow. The link's figures are repeated for each flow. */
export async function* runPages({ link, flows }: TimeSeries): Pages {
  const names = [...new Set(flows.flatMap(({ valueNames }) => valueNames))];
  yield [
    [
      'timeS',
      'flow',
      ...linkColumns,
      ...flowColumns,
      ...Object.keys(blockedColumns),
      ...names.map((name) => `patch.${name}`),
    ],
  ];
  yield link.flatMap((shared, step) =>
    flows.map(({ valueNames, points }, flow) => {
      const own = points[step]!;
      return [
        shared.timeS,
        flow + 1,
        ...linkColumns.map((column) => shared[column]),
        ...flowColumns.map((column) => own[column]),
        ...Object.values(blockedColumns).map((blocker) => own.blocked[blocker]),
        ...names.map((name) => own.values[valueNames.indexOf(name)]),
      ];
    }),
  );
}
