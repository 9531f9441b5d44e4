import type { Condition, Schedule } from '../campaign/measurement.ts';
import { UserError } from '../campaign/user-error.ts';
import type { LoadedTrace } from '../traces/load.ts';

export const packetBytes = 1504;
export const maxQueueBytes = 64 * 2 ** 20;

interface Network {
  rttMs: number;
  queueBytes: number[];
  randomLoss?: number;
}

/** Every trace with every queue size, trace by trace. */
export function conditionsOf(traces: LoadedTrace[], { rttMs, randomLoss, ...network }: Network): Condition[] {
  const sizes = [...new Set(network.queueBytes)];
  return traces.flatMap(({ name, domain, recording, scheduleHash }) =>
    sizes.map((queueBytes) => {
      checkQueue(queueBytes, domain);
      return { trace: name, domain, recording, scheduleHash, rttMs, queueBytes, ...(randomLoss ? { randomLoss } : {}) };
    }),
  );
}

type OneOrMore = number | number[];

/** The same at each RTT and each random loss. */
export function conditionsAcross(
  traces: LoadedTrace[],
  network: { rttMs: OneOrMore; randomLoss: OneOrMore },
  queuesAt: (rttMs: number) => number[],
): Condition[] {
  const each = (values: OneOrMore): number[] => [...new Set([values].flat())];
  return each(network.rttMs).flatMap((rttMs) =>
    each(network.randomLoss).flatMap((randomLoss) =>
      conditionsOf(traces, { rttMs, randomLoss, queueBytes: queuesAt(rttMs) }),
    ),
  );
}

export function schedulesOf(traces: LoadedTrace[]): Map<string, Schedule> {
  return new Map(traces.map(({ scheduleHash, schedule }) => [scheduleHash, schedule]));
}

/** Multiples of the bandwidth-delay product, which defaults to the traces' mean rate times the RTT. */
export function queueSizes(traces: LoadedTrace[], rttMs: number, multiples: number[], bdpBytes?: number): number[] {
  const meanMbps = traces.reduce((sum, trace) => sum + trace.meanMbps, 0) / traces.length;
  return multiples.map((multiple) => Math.round(multiple * (bdpBytes ?? bdpBytesOf(meanMbps, rttMs))));
}

export function bdpBytesOf(mbps: number, rttMs: number): number {
  return (mbps * 1000 * rttMs) / 8;
}

function checkQueue(queueBytes: number, domain: string): void {
  const queue = `A queue of ${queueBytes} bytes (${domain})`;
  const settings = '--queue-bytes, or in a campaign bdpBytes or network.queues';
  if (!(queueBytes >= packetBytes)) {
    throw new UserError(`${queue} is smaller than one packet of ${packetBytes} bytes. Raise ${settings}.`);
  }
  if (queueBytes > maxQueueBytes) throw new UserError(`${queue} is above the limit of 64 MB. Lower ${settings}.`);
}
