import { rounded } from '../../../campaign/rounded.ts';
import { UserError } from '../../../campaign/user-error.ts';
import type { Random } from '../../../statistics/random.ts';
import { packetsOf } from './cost.ts';
import { applies, type DimensionName, dimensionNames, dimensions, namesIn, type Point } from './dimensions.ts';
import type { Space } from './space.ts';

const maxTries = 5000;
/** A run is at least this many round trips long, so that it is more than a start. */
const minRoundTrips = 15;
/** A dearer scenario is drawn less often, by the root of its cost. That finds most for the work. */
const cheapPackets = 15_000;

function isWithin({ ranges }: Space, name: DimensionName, value: number): boolean {
  return value >= ranges[name][0] && value <= ranges[name][1];
}

function leastSeconds({ ranges }: Space, { rttMs, everyS = 0, outageS = 0, upOutageS = 0, swingS = 0 }: Point): number {
  const neededS = Math.ceil(Math.max((minRoundTrips * rttMs) / 1000, 3 * everyS, 3 * outageS, 3 * upOutageS, swingS));
  return Math.max(ranges.seconds[0], Math.min(ranges.seconds[1], neededS));
}

/** Whether the space has this point, with every rate and RTT that it passes through. */
export function holds(space: Space, point: Point): boolean {
  const {
    mbps,
    rttMs,
    seconds,
    queueBdp,
    rateStep = 1,
    rateSwing = 1,
    rttStep = 1,
    rttSwing = 1,
    rivalRttFactor = 1,
  } = point;
  return (
    namesIn(point).every((name) => isWithin(space, name, point[name]!)) &&
    [rateStep, rateSwing].every((factor) => isWithin(space, 'mbps', mbps * factor)) &&
    [rttStep, rttSwing, rivalRttFactor].every((factor) => isWithin(space, 'rttMs', rttMs * factor)) &&
    seconds >= leastSeconds(space, point) &&
    queueBdp * rttMs <= space.maxQueueMs &&
    packetsOf(point) <= space.maxPackets
  );
}

export function fitted({ ranges }: Space, name: DimensionName, value: number): number {
  const [low, high] = ranges[name];
  return Math.min(high, Math.max(low, dimensions[name].isWhole ? Math.round(rounded(value)) : rounded(value)));
}

function anyPoint(space: Space, random: Random): Point {
  const point: Partial<Point> = {};
  for (const name of dimensionNames) {
    const [low, high] = space.ranges[name];
    if (applies(name, point) && random() < space.chances[name])
      point[name] = fitted(space, name, low * (high / low) ** random());
  }
  return point as Point;
}

/** Without these features, and without what applied only beside them. */
export function without(point: Point, dropped: DimensionName[]): Point {
  const left: Partial<Point> = {};
  for (const name of namesIn(point)) if (!dropped.includes(name) && applies(name, left)) left[name] = point[name];
  return left as Point;
}

/** Long enough for all that happens in it. A fast link gets a shorter run, so that the cost makes no rate rare. */
export function timed(space: Space, point: Point, maxPackets = space.maxPackets): Point {
  const leastS = leastSeconds(space, point);
  let seconds = Math.max(leastS, point.seconds);
  while (seconds > leastS && packetsOf({ ...point, seconds }) > maxPackets) seconds = Math.max(leastS, seconds >> 1);
  return { ...point, seconds };
}

export function drawPoint(space: Space, random: Random): Point {
  for (let tries = 0; tries < maxTries; tries++) {
    const maxPackets = cheapPackets * (space.maxPackets / cheapPackets) ** (random() ** 2);
    const point = timed(space, anyPoint(space, random), maxPackets);
    if (holds(space, point) && random() ** 2 < cheapPackets / packetsOf(point)) return point;
  }
  throw new UserError(
    `No scenario fits this space. A run may have ${space.maxPackets} packets (maxPackets), a queue may take ` +
      `${space.maxQueueMs} ms to drain (maxQueueMs), and a step must stay within mbps and rttMs. Widen one of these.`,
  );
}
