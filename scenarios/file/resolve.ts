import { absolutePath } from '../../campaign/absolute-path.ts';
import { type KeyPath, type Mistake, mistake } from '../../campaign/schema-mistakes.ts';
import { UserError } from '../../campaign/user-error.ts';
import { bdpBytesOf, maxQueueBytes, packetBytes } from '../conditions.ts';
import type { Link, NamedScenario } from '../scenario.ts';
import type { Rate, Rates } from './rates.ts';
import type { WrittenLink, WrittenScenario } from './schema.ts';

export interface Surroundings {
  /** What paths are relative to. */
  folder: string;
  rates: Rates;
  refuse(mistake: Mistake): never;
}

interface ResolvedLink {
  link: Link;
  rate: Rate;
}

/** Reads the file that a key names, so that a fault in it is reported at that key. */
function readAt<Read>(keys: KeyPath, path: string, around: Surroundings, read: (path: string) => Read): Read {
  try {
    return read(absolutePath(path, around.folder));
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (!(error instanceof UserError || syscall)) throw error;
    return around.refuse(mistake(keys, `cannot be used. ${message}`));
  }
}

/** The link takes the rate or the queue that it lacks from `fallback`. */
function resolveLink(
  direction: 'down' | 'up',
  scenario: WrittenScenario,
  around: Surroundings,
  fallback?: ResolvedLink,
): ResolvedLink {
  const written: WrittenLink = scenario[direction] ?? {};
  const { mbps, trace, scale, column, unit, timeColumn, timeUnit, queueBytes, queueBdp, ...elements } = written;
  const traced = (path: string): Rate =>
    around.rates.traced(path, { scale, column, unit, timeColumn, timeUnit }, scenario.seconds);
  const steady = mbps === undefined ? fallback?.rate : around.rates.steady(mbps);
  const rate = trace === undefined ? steady! : readAt([direction, 'trace'], trace, around, traced);

  const bdpBytes = bdpBytesOf(rate.meanMbps, scenario.rttMs);
  const bytes = queueBdp === undefined ? (queueBytes ?? fallback!.link.queueBytes) : Math.round(queueBdp * bdpBytes);
  if (bytes < packetBytes || bytes > maxQueueBytes) {
    const advice = `gives a queue of ${bytes} bytes. It must hold from one packet of ${packetBytes} bytes to 64 MB.`;
    around.refuse(mistake([direction, 'queueBdp'], advice));
  }
  return { link: { ...elements, trace: rate.scheduleHash, queueBytes: bytes }, rate };
}

/** A checked scenario with its files read and its queues in bytes. */
export function resolveScenario(written: WrittenScenario, around: Surroundings): NamedScenario {
  const { name, ...rest } = written;
  const down = resolveLink('down', written, around);
  const up = written.up && resolveLink('up', written, around, down);
  return { name, scenario: { ...rest, down: down.link, up: up?.link } };
}
