import type { LinkResult } from '../run.ts';

/** Sums up a log of `mm-link`: `+` is an arrival, `d` a drop, `#` a chance and `-` a delivery with its wait. */
export function readLinkLog(log: string): LinkResult {
  const result = { arrived: 0, dropped: 0, deliveredBytes: 0, capacityBytes: 0 };
  const waitsMs: number[] = [];
  for (const [, event, first, second] of log.matchAll(/^\d+ ([+d#-]) (\d+)(?: (\d+))?/gm)) {
    if (event === '+') result.arrived++;
    if (event === 'd') result.dropped += Number(first);
    if (event === '#') result.capacityBytes += Number(first);
    if (event !== '-') continue;
    result.deliveredBytes += Number(first);
    waitsMs.push(Number(second));
  }
  return { ...result, queueDelayP95Ms: Float64Array.from(waitsMs).sort()[Math.ceil(waitsMs.length * 0.95) - 1] ?? 0 };
}
