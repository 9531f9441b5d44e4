import { absolutePath } from '../../campaign/absolute-path.ts';
import { type KeyPath, type Mistake, mistake } from '../../campaign/schema-mistakes.ts';
import { UserError } from '../../campaign/user-error.ts';
import { bdpBytesOf, maxQueueBytes, packetBytes } from '../conditions.ts';
import type { Link, NamedScenario, Scenario } from '../scenario.ts';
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

/** One figure serves all of a scenario's traces, since `up` may play that of `down` from an offset of its own. */
function tracesEndS({ seconds, down, up }: WrittenScenario): number {
  return seconds + Math.max(down.traceOffsetS ?? 0, up?.traceOffsetS ?? 0);
}

function resolveRtt(written: WrittenScenario, around: Surroundings): Pick<Scenario, 'rttMs' | 'rttTrace'> {
  if (written.rttTrace === undefined) return { rttMs: written.rttMs! };
  return readAt(['rttTrace'], written.rttTrace, around, (path) => around.rates.delays(path, tracesEndS(written)));
}

/** The link takes the rate or the queue that it lacks from `fallback`. */
function resolveLink(
  direction: 'down' | 'up',
  scenario: WrittenScenario & { rttMs: number },
  around: Surroundings,
  fallback?: ResolvedLink,
): ResolvedLink {
  const written: WrittenLink = scenario[direction] ?? {};
  const { mbps, trace, scale, column, unit, timeColumn, timeUnit, queueBytes, queueBdp, ...elements } = written;
  const traced = (path: string): Rate =>
    around.rates.traced(path, { scale, column, unit, timeColumn, timeUnit }, tracesEndS(scenario));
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
  const withRtt = { ...written, ...resolveRtt(written, around) };
  const { name, description, ...rest } = withRtt;
  const down = resolveLink('down', withRtt, around);
  const up = written.up && resolveLink('up', withRtt, around, down);
  return { name, description, scenario: { ...rest, down: down.link, up: up?.link } };
}
