// The quantities that make up a plausible scenario. scenario-of.ts says what each does, and so does docs/challenging.md.

export type Range = readonly [low: number, high: number];

export interface Dimension {
  /** Values are drawn evenly on a logarithmic scale. A dimension without a range is a switch. */
  range?: Range;
  /** How far a user may widen the range. */
  limits?: Range;
  /** The value that says least, and that shrinking tries first. */
  plain?: number;
  isWhole?: true;
  /** How often a scenario has it, where it applies. Without a chance it always does. */
  chance?: number;
  /** It applies only beside one of these, which stand above it. */
  within?: readonly string[];
  /** It does not apply beside this one, which stands above it. */
  without?: string;
}

const rare = 0.04;
const rivals = ['cubicFlows', 'stockFlows', 'ownFlows'] as const;
const flowCount = { range: [1, 4], limits: [1, 4], plain: 1, isWhole: true } as const;
const hold = { limits: [1, 1000], plain: 20, isWhole: true } as const;
const loss = { limits: [0.00001, 0.2], plain: 0.01 } as const;
const outage = { range: [0.05, 5], limits: [0.001, 60], plain: 1 } as const;
const partOfRun = { limits: [0.01, 0.9], plain: 0.2 } as const;
const factor = { range: [0.1, 10], limits: [0.001, 1000] } as const;
const size = { limits: [1, 1e9], isWhole: true } as const;

const table = {
  mbps: { range: [0.1, 1000], limits: [0.01, 1000], plain: 10 },
  seconds: { range: [2, 300], limits: [1, 600], plain: 10, isWhole: true },
  rttMs: { range: [2, 1000], limits: [2, 2000], plain: 50, isWhole: true },
  queueBdp: { range: [0.1, 32], limits: [0.001, 1000], plain: 1 },

  responseBytes: { ...size, range: [1000, 1e7], plain: 100_000, chance: 0.2 },
  everyS: { range: [0.02, 15], limits: [0.001, 200], plain: 1, chance: 0.5, within: ['responseBytes'] },
  freshConnections: { chance: 0.3, within: ['responseBytes'] },
  cubicFlows: { ...flowCount, chance: 0.1 },
  stockFlows: { ...flowCount, chance: 0.05 },
  ownFlows: { ...flowCount, chance: 0.07 },
  rivalsStart: { ...partOfRun, range: [0.05, 0.5], chance: 0.3, within: rivals },
  ownStart: { ...partOfRun, range: [0.05, 0.5], chance: 0.3, within: rivals, without: 'rivalsStart' },
  rivalRttFactor: { ...factor, range: [0.2, 5], chance: 0.3, within: rivals },
  sideResponseBytes: { ...size, range: [1000, 200_000], plain: 4000, chance: rare },
  constantShare: { range: [0.1, 0.9], limits: [0.01, 2], plain: 0.5, chance: rare },

  codel: { chance: rare },
  fqCodel: { chance: rare, without: 'codel' },
  ecn: { chance: 0.4, within: ['codel', 'fqCodel'] },
  randomLoss: { ...loss, range: [0.0001, 0.1], chance: 2 * rare },
  burstLoss: { ...loss, range: [0.001, 0.05], chance: rare },
  burstPackets: { range: [2, 30], limits: [1, 1000], plain: 5, isWhole: true, within: ['burstLoss'] },
  policerShare: { range: [0.1, 0.9], limits: [0.01, 1], plain: 0.5, chance: rare },
  policerBytes: { range: [10_000, 5e6], limits: [1504, 1e9], plain: 100_000, isWhole: true, within: ['policerShare'] },
  jitterMs: { ...hold, range: [1, 100], chance: rare },
  reorderShare: { range: [0.001, 0.1], limits: [0.00001, 0.5], plain: 0.01, chance: rare },
  reorderMs: { ...hold, range: [1, 50], plain: 10, within: ['reorderShare'] },
  lumpMs: { ...hold, range: [2, 100], chance: rare },

  upShare: { range: [0.01, 0.5], limits: [0.0001, 1], plain: 0.1, chance: rare },
  upLoss: { ...loss, range: [0.001, 0.2], chance: rare / 2 },
  upLumpMs: { ...hold, range: [2, 100], chance: rare / 2 },
  upOutageS: { ...outage, chance: rare / 2 },

  outageS: { ...outage, chance: rare },
  rateStep: { ...factor, chance: 1.5 * rare },
  rateSwing: { ...factor, range: [0.1, 0.7], plain: 0.5, chance: rare, without: 'rateStep' },
  rttStep: { ...factor, chance: 1.5 * rare },
  rttSwing: { ...factor, range: [1.2, 4], plain: 2, chance: rare / 2, without: 'rttStep' },
  changeAt: { ...partOfRun, range: [0.1, 0.7], plain: 0.5, within: ['outageS', 'upOutageS', 'rateStep', 'rttStep'] },
  swingS: { range: [0.1, 10], limits: [0.01, 100], plain: 2, within: ['rateSwing', 'rttSwing'] },
} as const satisfies Record<string, Dimension>;

export type DimensionName = keyof typeof table;
export const dimensions: Record<DimensionName, Dimension> = table;
export const dimensionNames = Object.keys(table) as DimensionName[];

/** A scenario, as the value of each dimension that it has. A switch that is on is 1. */
export type Point = Partial<Record<DimensionName, number>> & Record<'mbps' | 'seconds' | 'rttMs' | 'queueBdp', number>;

export const namesIn = (point: Point): DimensionName[] => dimensionNames.filter((name) => name in point);

/** What a scenario has beyond one download on a steady link. */
export const featuresOf = (point: Point): DimensionName[] => namesIn(point).filter((name) => dimensions[name].chance);

export const keyOf = (point: Point): string => JSON.stringify(point, dimensionNames);

export function applies(name: DimensionName, point: Partial<Point>): boolean {
  const { within, without } = dimensions[name];
  return (within?.some((other) => other in point) ?? true) && !(without && without in point);
}
