import { type Figures, utility, worstUtility } from '../statistics/utility.ts';

interface Costs {
  lossRate: number | null;
  queueDelayP95Ms: number | null;
  cubicHarm: number | null;
}

export type LoadedFigures = Figures & Costs;

export interface Aims {
  latencyWeight: number;
  lossWeight: number;
  queueDelayWeight: number;
  cubicHarmWeight: number;
  maxLossRate?: number;
  maxQueueDelayMs?: number;
  maxCubicHarm?: number;
}

const caps = [
  { key: 'maxLossRate', figure: 'lossRate', name: 'the share of packets lost' },
  { key: 'maxQueueDelayMs', figure: 'queueDelayP95Ms', name: 'the p95 queue delay in ms' },
  { key: 'maxCubicHarm', figure: 'cubicHarm', name: 'the harm to a Cubic flow' },
] as const;

/** The keys of the caps that a measurement is above. */
export function capsPassed(costs: Costs, aims: Aims): string[] {
  return caps.filter(({ key, figure }) => (costs[figure] ?? 0) > (aims[key] ?? Infinity)).map(({ key }) => key);
}

/** The utility, less what a campaign charges for, and with no gain above a cap. Stock scores 0 under any aims. */
export function objective(candidate: LoadedFigures, stock: LoadedFigures, aims: Aims): number | null {
  const worst = worstUtility(aims.latencyWeight);
  const score = utility(candidate, stock, aims.latencyWeight);
  // A controller that delivers nothing loses nothing and queues nothing, and earns no credit for it.
  if (score === null || score === worst) return score;
  const rise = (figure: keyof Costs): number =>
    candidate[figure] === null || stock[figure] === null ? 0 : candidate[figure] - stock[figure];
  // Against the whole round trip under load, since stock's wait alone may be next to nothing.
  const delay = rise('queueDelayP95Ms') / (stock.latencyMs! + (stock.queueDelayP95Ms ?? 0));
  const charge =
    aims.lossWeight * rise('lossRate') + aims.queueDelayWeight * delay + aims.cubicHarmWeight * rise('cubicHarm');
  return Math.max(worst, Math.min(score - charge, capsPassed(candidate, aims).length > 0 ? 0 : Infinity));
}

export function describeObjective(aims: Aims): string {
  const charges: [weight: number, figure: string][] = [
    [aims.latencyWeight, 'latency'],
    [aims.lossWeight, 'the share of packets lost'],
    [aims.queueDelayWeight, 'the p95 round trip under load'],
    [aims.cubicHarmWeight, 'the harm to a Cubic flow'],
  ];
  const limits = caps.flatMap(({ key, name }) => (aims[key] === undefined ? [] : `${name} is above ${aims[key]}`));
  return [
    'the gain in throughput over stock',
    ...charges.flatMap(([weight, figure]) => (weight > 0 ? `less ${weight} times the rise in ${figure}` : [])),
    ...(limits.length > 0 ? [`and at most 0 where ${limits.join(' or ')}`] : []),
  ].join(', ');
}
