import { type DimensionName, dimensionNames, dimensions, type Range } from './dimensions.ts';

/** The scenarios that a challenge may try. */
export interface Space {
  ranges: Record<DimensionName, Range>;
  /** From 0 for never to 1 for wherever it applies. */
  chances: Record<DimensionName, number>;
  /** The most that one run may cost, as `packetsOf` counts. */
  maxPackets: number;
  /** The longest that a full queue may take to drain. */
  maxQueueMs: number;
}

/** What a user asks for. A feature that is `false` is left out. */
export type Bounds = Partial<Record<DimensionName, number | Range | boolean>> &
  Partial<Pick<Space, 'maxPackets' | 'maxQueueMs'>> & {
    /** The only features there may be, besides those that are named in another way. */
    only?: DimensionName[];
    always?: DimensionName[];
  };

function byDimension<Value>(valueOf: (name: DimensionName) => Value): Record<DimensionName, Value> {
  return Object.fromEntries(dimensionNames.map((name) => [name, valueOf(name)])) as Record<DimensionName, Value>;
}

export function spaceWithin(bounds: Bounds = {}): Space {
  const { only, always = [], maxPackets = 300_000, maxQueueMs = 3000 } = bounds;
  const ranges = byDimension((name): Range => {
    const bound = bounds[name];
    if (typeof bound === 'number') return [bound, bound];
    return typeof bound === 'object' ? bound : (dimensions[name].range ?? [1, 1]);
  });
  const chances = byDimension((name) => {
    const { chance, within } = dimensions[name];
    if (chance === undefined || always.includes(name)) return 1;
    const isShutOut = only && !within && !only.includes(name) && !bounds[name];
    const yields = always.some((other) => dimensions[other].without === name);
    if (bounds[name] === false || isShutOut || yields) return 0;
    // With few features to choose from, the default chances would make nearly every scenario a plain one.
    return only ? Math.max(chance, Math.min(0.5, 1 / only.length)) : chance;
  });
  return { ranges, chances, maxPackets, maxQueueMs };
}
