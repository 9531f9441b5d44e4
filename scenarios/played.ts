import type { Schedule } from '../campaign/measurement.ts';
import { contentHash } from './hash.ts';
import { type Flow, type Link, type Scenario, upLinkOf } from './scenario.ts';

/**
 * What a run plays, millisecond by millisecond. Offsets, outages and the RTT's steps are written into these schedules,
 * so every backend, check and plot sees the same path, and they cost a packet nothing.
 */
export interface Played<Each = Schedule> {
  down: Each;
  up: Each;
  /** Only if the RTT changes. */
  rtt?: Each;
}

/** As `MIN_RTT_MS` in emulator/link/delay.h. */
const shortestRttMs = 2;
/** Longer than a run's deadline allows beyond its last flow's time. */
const graceS = 50;

const msOf = (seconds: number): number => Math.round(seconds * 1000);

function horizonMs({ seconds, flows }: Scenario): number {
  return msOf(seconds + Math.max(...flows.map(({ startS = 0 }) => startS)) + graceS);
}

const playsAsItIs = ({ traceOffsetS, outages }: Link): boolean => !traceOffsetS && !outages?.length;

/** The hashes that name a run's schedules. */
export function playedNames(scenario: Scenario): Played<string> {
  const { rttMs, rttSteps, rttTrace, down } = scenario;
  const nameOf = (...parts: unknown[]): string => contentHash([horizonMs(scenario), ...parts]);
  const linkName = (link: Link): string =>
    playsAsItIs(link) ? link.trace : nameOf(link.trace, link.traceOffsetS, link.outages);
  const rtt = rttTrace || rttSteps?.length ? nameOf(rttMs, rttSteps, rttTrace, down.traceOffsetS) : undefined;
  return { down: linkName(down), up: linkName(upLinkOf(scenario)), rtt };
}

function unrolled(schedule: Schedule, offsetS: number, lengthMs: number): Schedule {
  const played = new Uint16Array(lengthMs);
  for (let ms = 0, index = msOf(offsetS) % schedule.length; ms < lengthMs; ms++) {
    played[ms] = schedule[index] ?? 0;
    if (++index === schedule.length) index = 0;
  }
  return played;
}

function playedLink(link: Link, schedule: Schedule, untilMs: number): Schedule {
  if (playsAsItIs(link)) return schedule;
  const played = unrolled(schedule, link.traceOffsetS ?? 0, untilMs);
  for (const { atS, forS } of link.outages ?? []) played.fill(0, msOf(atS), msOf(atS + forS));
  // No run gets this far, but a schedule needs a chance, and mahimahi's ends with its last.
  return played.fill(1, -1);
}

export async function playedSchedules(scenario: Scenario, find: (hash: string) => Promise<Schedule>): Promise<Played> {
  const { rttMs, rttSteps = [], rttTrace, down } = scenario;
  const untilMs = horizonMs(scenario);
  const play = async (link: Link): Promise<Schedule> => playedLink(link, await find(link.trace), untilMs);
  const links = { down: await play(down), up: await play(upLinkOf(scenario)) };
  if (!rttTrace && rttSteps.length === 0) return links;
  const rtt = unrolled(rttTrace ? await find(rttTrace) : Uint16Array.of(rttMs), down.traceOffsetS ?? 0, untilMs);
  for (const step of rttSteps) rtt.fill(step.rttMs, msOf(step.atS));
  return { ...links, rtt };
}

/** The least RTT that a flow ever has. Its own changes by as much as the path's. */
export function leastRttMs({ rttMs }: Scenario, flow: Flow, { rtt }: Played): number {
  const fallMs = rtt ? rttMs - rtt.reduce((least, value) => Math.min(least, value)) : 0;
  return Math.max(shortestRttMs, (flow.rttMs ?? rttMs) - fallMs);
}
