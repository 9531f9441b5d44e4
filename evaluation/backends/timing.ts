import { Disturbed } from '../run.ts';

/** What a real-time process saw of its own punctuality. An event is late from 5 ms on. */
export interface Timing {
  events: number;
  lateEvents: number;
  worstLateUs: number;
  socketDrops: number;
}

// MsQuic delays acknowledgements by up to 25 ms, so a longer stall starts to look like loss.
const maxStallMs = 25;
const maxLateShare = 0.05;

export function requireUndisturbed(who: string, { events, lateEvents, worstLateUs, socketDrops }: Timing): void {
  if (socketDrops > 0) throw new Disturbed(`The ${who}'s socket dropped ${socketDrops} packets`);
  if (worstLateUs > maxStallMs * 1000) throw new Disturbed(`The ${who} was ${Math.round(worstLateUs / 1000)} ms late`);
  if (lateEvents > events * maxLateShare) {
    throw new Disturbed(`The ${who} was over 5 ms late ${lateEvents} times out of ${events}`);
  }
}
