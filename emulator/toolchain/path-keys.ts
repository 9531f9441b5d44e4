import { playedNames } from '../../scenarios/played.ts';
import { type Link, type Scenario, upLinkOf } from '../../scenarios/scenario.ts';

type Keys = Record<string, string | number | undefined>;

/** As `enum aqm` in emulator/link/queue.h. */
const aqmNumbers = { codel: 1, fq_codel: 2 };

/** Bursts end at the rate that gives them their mean length, and start at the rate that makes up the share. */
function burstKeys({ share, meanPackets }: NonNullable<Link['burstLoss']>): Keys {
  const endPpb = 1e9 / meanPackets;
  return { burstStartPpb: Math.round((endPpb * share) / (1 - share)), burstEndPpb: Math.round(endPpb) };
}

function linkKeys(link: Link): Keys {
  const { queueBytes, aqm, ecn, randomLoss = 0, burstLoss, policer, jitterMs, reorder, lumpMs } = link;
  return {
    queueBytes,
    aqm: aqm && aqmNumbers[aqm],
    ecn: Number(ecn ?? false),
    lossPpm: Math.round(randomLoss * 1e6),
    ...(burstLoss && burstKeys(burstLoss)),
    ...(policer && { policerKbps: Math.round(policer.mbps * 1000), policerBurstBytes: policer.burstBytes }),
    jitterMs,
    ...(reorder && { reorderPpm: Math.round(reorder.share * 1e6), reorderDelayMs: reorder.delayMs }),
    lumpMs,
  };
}

/** A job's keys for the parts of the path that the scenario uses. */
export function pathKeys(scenario: Scenario): Record<string, string | number> {
  const names = playedNames(scenario);
  const keys: Keys = { rttTrace: names.rtt, 'down.trace': names.down, 'up.trace': names.up };
  for (const [way, link] of Object.entries({ down: scenario.down, up: upLinkOf(scenario) })) {
    for (const [key, value] of Object.entries(linkKeys(link))) keys[`${way}.${key}`] = value;
  }
  return Object.fromEntries(Object.entries(keys).flatMap(([key, value]) => (value ? [[key, value]] : [])));
}
