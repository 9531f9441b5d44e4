import { rounded } from '../../../campaign/rounded.ts';
import { bdpBytesOf, maxQueueBytes } from '../../../scenarios/conditions.ts';
import type { WrittenFlow, WrittenLink, WrittenScenario } from '../../../scenarios/file/schema.ts';
import type { Point } from './dimensions.ts';

/** A scenario as a file has it, and the text of the traces that it names. */
export interface Sketch {
  scenario: Omit<WrittenScenario, 'name'>;
  traces: Record<string, string>;
}

type Steps = [timeS: number, value: number][];

/** Four packets, which is the least that a window shrinks to. */
const minQueueBytes = 6000;
const minMbps = 0.01;
/** A download is timed from its first byte, so it outlasts its scenario. A step must not repeat by then. */
const overrunS = 20;

/** Without the keys that are undefined, as a file would not have them. */
function given<Keys extends object>(keys: Keys): Keys {
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)) as Keys;
}

function when<Keys>(value: number | undefined, keysFor: (value: number) => Keys): Keys | undefined {
  return value === undefined ? undefined : keysFor(value);
}

const partOfRate = ({ mbps }: Point, share: number): number => Math.max(minMbps, rounded(mbps * share));
const timesRtt = ({ rttMs }: Point, factor: number): number => Math.min(2000, Math.max(2, Math.round(rttMs * factor)));
const partOfRun = ({ seconds }: Point, share: number): number => rounded(seconds * share, 2);

function flowsOf(point: Point): WrittenFlow[] {
  const { responseBytes, everyS, freshConnections, rivalsStart, ownStart, rivalRttFactor } = point;
  const own = given<WrittenFlow>({
    workload: responseBytes ? 'requests' : 'bulk',
    ...{ responseBytes, everyS, freshConnections: when(freshConnections, Boolean) },
    startS: when(ownStart, (share) => partOfRun(point, share)),
  });
  const rivals = (count = 0, controller?: 'cubic' | 'stock'): WrittenFlow[] =>
    Array.from({ length: count }, () =>
      given({
        ...{ workload: 'bulk', controller },
        startS: when(rivalsStart, (share) => partOfRun(point, share)),
        rttMs: when(rivalRttFactor, (factor) => timesRtt(point, factor)),
      } as const),
    );
  const others = [
    when(point.sideResponseBytes, (bytes): WrittenFlow => ({ workload: 'requests', responseBytes: bytes })),
    when(point.constantShare, (share): WrittenFlow => ({ workload: 'constant', mbps: partOfRate(point, share) })),
  ].filter((flow) => flow !== undefined);
  return [
    own,
    ...rivals(point.cubicFlows, 'cubic'),
    ...rivals(point.stockFlows, 'stock'),
    ...rivals(point.ownFlows),
    ...others,
  ];
}

function outagesOf(point: Point, forS: number | undefined): WrittenLink['outages'] {
  return when(forS, (forS) => [{ atS: partOfRun(point, point.changeAt!), forS }]);
}

function elementsOf(point: Point): WrittenLink {
  const { codel, fqCodel, ecn, randomLoss, burstLoss, burstPackets, policerShare, jitterMs, reorderShare, lumpMs } =
    point;
  return given<WrittenLink>({
    aqm: codel ? 'codel' : when(fqCodel, () => 'fq_codel'),
    ecn: when(ecn, Boolean),
    randomLoss,
    burstLoss: when(burstLoss, (share) => ({ share, meanPackets: burstPackets! })),
    policer: when(policerShare, (share) => ({ mbps: partOfRate(point, share), burstBytes: point.policerBytes! })),
    jitterMs,
    reorder: when(reorderShare, (share) => ({ share, delayMs: point.reorderMs! })),
    lumpMs,
    outages: outagesOf(point, point.outageS),
  });
}

function queueOf({ mbps, rttMs, queueBdp }: Point, isTraced: boolean): WrittenLink {
  const bytes = queueBdp * bdpBytesOf(mbps, rttMs);
  const fitted = Math.min(maxQueueBytes, Math.max(minQueueBytes, Math.round(rounded(bytes))));
  // With a trace, a file's BDP is that of its mean, and this one is that of its start.
  return isTraced || bytes < minQueueBytes || bytes > 0.99 * maxQueueBytes ? { queueBytes: fitted } : { queueBdp };
}

function upLinkOf(point: Point): WrittenLink | undefined {
  const { upShare, upLoss, upLumpMs, upOutageS } = point;
  const rate = when(upShare, (share) => partOfRate(point, share));
  const up = given<WrittenLink>({
    // With the queue of `down`, a thin link would hold minutes of packets.
    ...when(rate, (mbps) => ({ mbps, ...queueOf({ ...point, mbps }, false) })),
    ...{ randomLoss: upLoss, lumpMs: upLumpMs, outages: outagesOf(point, upOutageS) },
  });
  return Object.keys(up).length > 0 ? up : undefined;
}

export function scenarioOf(point: Point): Sketch {
  const { seconds, rttMs, mbps, rateStep, rateSwing, rttStep, rttSwing, swingS, changeAt } = point;
  const traces: Sketch['traces'] = {};
  const trace = (name: string, column: string, steps: Steps): string => {
    traces[`${name}.csv`] = [`time_s,${column}`, ...steps.map((step) => step.join()), ''].join('\n');
    return `${name}.csv`;
  };
  const swing = (column: string, from: number, to: number): string =>
    trace(`${column}-${from}-and-${to}-every-${swingS}-s`, column, [
      [0, from],
      [swingS! / 2, to],
    ]);
  const atS = partOfRun(point, changeAt ?? 0);
  const step = (to: number): string =>
    trace(`mbps-${mbps}-then-${to}-at-${atS}-of-${seconds}-s`, 'mbps', [
      [0, mbps],
      [atS, to],
      [seconds + overrunS, to],
    ]);

  const rateTrace =
    when(rateStep, (factor) => step(partOfRate(point, factor))) ??
    when(rateSwing, (factor) => swing('mbps', mbps, partOfRate(point, factor)));
  const rttTrace = when(rttSwing, (factor) => swing('rtt_ms', rttMs, timesRtt(point, factor)));
  const scenario = given({
    seconds,
    ...(rttTrace ? { rttTrace } : { rttMs }),
    rttSteps: when(rttStep, (factor) => [{ atS, rttMs: timesRtt(point, factor) }]),
    down: {
      ...(rateTrace ? { trace: rateTrace } : { mbps }),
      ...queueOf(point, Boolean(rateTrace ?? rttTrace)),
      ...elementsOf(point),
    },
    up: upLinkOf(point),
    flows: flowsOf(point),
  });
  return { scenario, traces };
}
