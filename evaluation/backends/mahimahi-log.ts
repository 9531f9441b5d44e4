import type { LinkResult } from '../run.ts';

/** Sums up a log of `mm-link`: `+` is an arrival, `d` a drop, `#` a chance and `-` a delivery with its wait. */
export function readLinkLog(log: string): LinkResult {
  const result = { arrived: 0, dropped: 0, marked: 0, deliveredBytes: 0, capacityBytes: 0, largestBurstPackets: 0 };
  const waitsMs: number[] = [];
  const queuedAtMs: number[] = [];
  let [head, burstMs, burstPackets] = [0, -1, 0];
  for (const [, time, event, first, second] of log.matchAll(/^(\d+) ([+d#-]) (\d+)(?: (\d+))?/gm)) {
    const ms = Number(time);
    if (event === '+') {
      result.arrived++;
      queuedAtMs.push(ms);
      [burstMs, burstPackets] = [ms, ms === burstMs ? burstPackets + 1 : 1];
      result.largestBurstPackets = Math.max(result.largestBurstPackets, burstPackets);
    }
    if (event === 'd') result.dropped += queuedAtMs.splice(-Number(first)).length;
    if (event === '#') result.capacityBytes += Number(first);
    if (event !== '-') continue;
    // CoDel's drops are not logged. They show when a packet that came later leaves first.
    for (; (queuedAtMs[head] ?? Infinity) < ms - Number(second); head++) result.dropped++;
    head++;
    result.deliveredBytes += Number(first);
    waitsMs.push(Number(second));
  }
  return { ...result, queueDelayP95Ms: Float64Array.from(waitsMs).sort()[Math.ceil(waitsMs.length * 0.95) - 1] ?? 0 };
}
