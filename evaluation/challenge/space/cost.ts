import type { Point } from './dimensions.ts';

// The cost of a run is counted in packets, so that it is the same on every machine.

const packetBytes = 1400;
/** What starting a flow costs, and what a further handshake does, in packets that take as long. */
const packetsPerFlow = 4000;
const packetsPerHandshake = 900;
/** Acknowledgements are packets too. */
const packetsPerDataPacket = 1.1;

function flowCount({ cubicFlows = 0, stockFlows = 0, ownFlows = 0, sideResponseBytes, constantShare }: Point): number {
  return 1 + cubicFlows + stockFlows + ownFlows + (sideResponseBytes ? 1 : 0) + (constantShare ? 1 : 0);
}

const topMbps = ({ mbps, rateStep = 1, rateSwing = 1 }: Point): number => mbps * Math.max(1, rateStep, rateSwing);

function requestCount(point: Point, bytes: number, everyS = 0, roundTrips = 1): number {
  const takesS =
    (roundTrips * point.rttMs * Math.min(1, point.rttStep ?? 1)) / 1000 + (8 * bytes) / 1e6 / topMbps(point);
  return point.seconds / Math.max(everyS, takesS);
}

/** What a run costs besides its packets. */
export function overheadOf(point: Point): number {
  const { freshConnections, responseBytes = 0, everyS } = point;
  const handshakes = freshConnections ? requestCount(point, responseBytes, everyS, 3) : 0;
  return packetsPerFlow * flowCount(point) + packetsPerHandshake * handshakes;
}

/** What a run is expected to cost, before it is taken. */
export function packetsOf(point: Point): number {
  const {
    seconds,
    responseBytes,
    everyS,
    sideResponseBytes,
    cubicFlows,
    stockFlows,
    ownFlows,
    constantShare = 0,
  } = point;
  const capacity = (topMbps(point) * 1e6 * seconds) / 8 / packetBytes;
  const ofRequests = (bytes?: number, periodS?: number): number =>
    bytes ? requestCount(point, bytes, periodS) * (2 + bytes / packetBytes) : 0;
  const hasDownload = !responseBytes || cubicFlows || stockFlows || ownFlows;
  const offered = ofRequests(responseBytes, everyS) + ofRequests(sideResponseBytes) + constantShare * capacity;
  return packetsPerDataPacket * (hasDownload ? capacity : offered) + overheadOf(point);
}
