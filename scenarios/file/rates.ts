import { parse } from 'node:path';
import type { Schedule } from '../../campaign/measurement.ts';
import { type Capacity, fromSteps, mbpsPerChance } from '../../traces/capacity.ts';
import { medianRttMs, readDelayTrace } from '../../traces/delays.ts';
import { advisingKeys } from '../../traces/key-advice.ts';
import { noCapacity } from '../../traces/load.ts';
import { noteAssumedUnit } from '../../traces/rates.ts';
import { readTrace } from '../../traces/read-trace.ts';
import { hashOfSchedule, longestMs, scheduleOf } from '../../traces/schedule.ts';
import type { ReadingOptions, Warn } from '../../traces/trace-file.ts';

export interface Rate {
  scheduleHash: string;
  meanMbps: number;
}

/** In this time, a rate of whole kbps gives a whole number of packets, so that repeating it loses nothing. */
const steadyMs = mbpsPerChance * 1000;
/** A run goes on for a while after its scenario's end, as a download is timed from its first byte. */
const overrunS = 60;

const playedMsUntil = (untilS: number): number => Math.max(longestMs, Math.ceil(untilS + overrunS) * 1000);

/** Turns links' rates and traces, and delay traces, into schedules, each different one once. */
export class Rates {
  readonly schedules = new Map<string, Schedule>();
  private readonly known = new Map<string, Rate>();
  /** The delay traces whose notices have been given. */
  private readonly delayPaths = new Set<string>();

  constructor(private readonly warn: Warn) {}

  steady(mbps: number): Rate {
    return this.once([mbps], () => this.add(fromSteps([{ durationMs: steadyMs, mbps }]), 1, `of ${mbps} Mbps`));
  }

  /** `untilS` is the time in the trace at which the scenario ends. */
  traced(path: string, { scale = 1, ...reading }: ReadingOptions & { scale?: number }, untilS: number): Rate {
    const playedMs = playedMsUntil(untilS);
    return this.once([path, scale, reading, playedMs], () => {
      const { capacity } = advisingKeys(this.warn, (warn) => {
        const trace = readTrace(path, reading, warn);
        if (trace.isUnitAssumed) noteAssumedUnit([path], warn);
        return trace;
      });
      return this.add(capacity, scale, parse(path).name, playedMs);
    });
  }

  /** Its `rttMs` is the median. */
  delays(path: string, untilS: number): { rttTrace: string; rttMs: number } {
    const schedule = readDelayTrace(path, playedMsUntil(untilS), this.delayPaths.has(path) ? () => {} : this.warn);
    this.delayPaths.add(path);
    const rttTrace = hashOfSchedule(schedule);
    this.schedules.set(rttTrace, schedule);
    return { rttTrace, rttMs: medianRttMs(schedule) };
  }

  meanMbpsOf(scheduleHash: string): number {
    return [...this.known.values()].find((rate) => rate.scheduleHash === scheduleHash)!.meanMbps;
  }

  private once(inputs: unknown[], make: () => Rate): Rate {
    const key = JSON.stringify(inputs);
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key)!;
  }

  private add(capacity: Capacity, scale: number, name: string, playedMs?: number): Rate {
    const { schedule, meanMbps } = scheduleOf(capacity, scale, name, playedMs);
    if (!schedule.some((chances) => chances > 0)) throw noCapacity(name, schedule.length);
    const scheduleHash = hashOfSchedule(schedule);
    this.schedules.set(scheduleHash, schedule);
    return { scheduleHash, meanMbps };
  }
}
