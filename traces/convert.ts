import { UserError } from '../campaign/user-error.ts';
import { durationMs, mbpsPerChance, meanMbps, type Capacity } from './capacity.ts';
import { maxTraceBytes } from './read-trace.ts';
import { chancesOf } from './schedule.ts';
import type { Warn } from './trace-file.ts';

const longestHours = 24;

/** A whole trace in mahimahi's format. */
export function toMahimahi(capacity: Capacity, scale: number, name: string, warn: Warn): Buffer {
  const lengthMs = durationMs(capacity);
  const packets = (meanMbps(capacity) * scale * lengthMs) / mbpsPerChance;
  const lineBytes = String(Math.round(lengthMs)).length + 1;
  if (lengthMs > longestHours * 3_600_000 || packets * lineBytes > maxTraceBytes) {
    const limits = `${longestHours} hours or ${maxTraceBytes / 2 ** 20} MB`;
    throw new UserError(`${name} would exceed ${limits} in mahimahi's format. Shorten it, or lower --scale.`);
  }
  const chances = chancesOf(capacity, scale, name);
  const last = chances.findLastIndex((count) => count > 0);
  if (last < 0) throw new UserError(`${name} cannot deliver one packet. Check its unit and scale.`);
  // Mahimahi repeats a trace from its last timestamp, and so would skip an outage at the end.
  if (chances.length - 1 - last > Math.max(lengthMs / packets, lengthMs / 1000)) {
    warn(`${name} ends in an outage, so its last packet moves to ${chances.length} ms to keep its length.`);
    chances[last]!--;
    chances[chances.length - 1] = 1;
  }
  const text = Buffer.alloc(chances.reduce((sum, count) => sum + count, 0) * lineBytes);
  let end = 0;
  chances.forEach((count, index) => count > 0 && (end += text.write(`${index + 1}\n`.repeat(count), end, 'latin1')));
  return text.subarray(0, end);
}
