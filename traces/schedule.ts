import { createHash } from 'node:crypto';
import type { Schedule } from '../campaign/measurement.ts';
import { UserError } from '../campaign/user-error.ts';
import { durationMs, mbpsPerChance, meanMbps, slice, type Capacity } from './capacity.ts';

/** A measurement's longest part, the run of requests, lasts this long by default. */
export const measuredMs = 30_000;
/** No run on a condition sees more. */
export const longestMs = 120_000;
export const fastestMbps = 1000;
const maxChancesPerMs = 0xffff;
/** Keeps a sum that rounding left just under a whole packet from losing it. */
const roundingSlack = 1e-6;

/** Adds up the bytes millisecond by millisecond, and gives a chance for each full 1,500, carrying the rest. */
export function chancesOf(capacity: Capacity, scale: number, name: string): Schedule {
  const { edgesMs, mbps } = capacity;
  const chances = new Uint16Array(Math.max(1, Math.round(durationMs(capacity))));
  let packetsBefore = roundingSlack;
  let given = 0;
  let ms = 1;
  for (let step = 0; step < mbps.length; step++) {
    const startMs = edgesMs[step]!;
    const endMs = edgesMs[step + 1]!;
    const packetsPerMs = (mbps[step]! * scale) / mbpsPerChance;
    if (packetsPerMs >= maxChancesPerMs) {
      const peak = `${(mbps[step]! * scale).toPrecision(3)} Mbps at ${startMs / 1000} s`;
      throw new UserError(`The trace ${name} reaches ${peak}, which no link does. Check its unit, or lower scale.`);
    }
    const lastMs = step === mbps.length - 1 ? chances.length : Math.floor(endMs);
    for (; ms <= lastMs; ms++) {
      const total = Math.floor(packetsBefore + packetsPerMs * (ms - startMs));
      chances[ms - 1] = total - given;
      given = total;
    }
    packetsBefore += packetsPerMs * (endMs - startMs);
  }
  return chances;
}

/** What the emulator plays of a trace, and its mean rate. */
export function scheduleOf(
  capacity: Capacity,
  scale: number,
  name: string,
  playedMs = longestMs,
): { schedule: Schedule; meanMbps: number } {
  const earlyMbps = meanMbps(slice(capacity, 0, measuredMs)) * scale;
  if (earlyMbps > fastestMbps + roundingSlack) {
    const fitting = Math.floor((scale * fastestMbps * 1e6) / earlyMbps) / 1e6;
    throw new UserError(
      `The trace ${name} averages ${Math.round(earlyMbps)} Mbps at its start, and the emulated hosts carry at most ` +
        `${fastestMbps} Mbps. Check its unit, or set scale (--scale) to ${fitting} or less.`,
    );
  }
  const played = slice(capacity, 0, playedMs);
  const mean = meanMbps(played) * scale;
  // The part of a packet left over at the end is lost at every repeat, which would slow a short, slow trace.
  const packets = (mean * durationMs(played)) / mbpsPerChance;
  const losesMuch = (packets + roundingSlack) % 1 > packets / 100;
  return { schedule: chancesOf(losesMuch ? repeated(played, playedMs) : played, scale, name), meanMbps: mean };
}

function repeated(capacity: Capacity, playedMs: number): Capacity {
  const periodMs = durationMs(capacity);
  const whole: Capacity = { edgesMs: [0], mbps: [] };
  for (let copy = 0; copy < Math.floor(playedMs / periodMs); copy++) {
    capacity.mbps.forEach((mbps, step) => {
      whole.edgesMs.push(copy * periodMs + capacity.edgesMs[step + 1]!);
      whole.mbps.push(mbps);
    });
  }
  return whole;
}

export function hashOfSchedule(schedule: Schedule): string {
  return createHash('sha256').update(schedule).digest('hex');
}
