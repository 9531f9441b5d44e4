import type { Schedule } from '../../campaign/measurement.ts';
import { rounded } from '../../campaign/rounded.ts';
import { exactPercent } from '../../campaign/setup.ts';
import { controllerOf, type Flow, type Link, type Scenario, smallResponseBytes } from '../../scenarios/scenario.ts';
import { meanOf } from '../../statistics/mean.ts';
import { storedSchedules } from '../../store/schedules.ts';
import type { Database } from '../../store/tables.ts';
import { mbpsPerChance } from '../../traces/capacity.ts';

// A scenario in one line, for a model. The store has its rates as schedules, and nothing of its files.

const given = (parts: (string | false | 0 | undefined)[]): string => parts.filter(Boolean).join(', ');

/** The rate in each step of so many seconds. */
export function ratesOf(schedule: Schedule, seconds: number, stepMs: number): number[] {
  return Array.from({ length: (seconds * 1000) / stepMs }, (_, step) => {
    let chances = 0;
    for (let ms = step * stepMs; ms < (step + 1) * stepMs; ms++) chances += schedule[ms % schedule.length]!;
    return (chances * mbpsPerChance) / stepMs;
  });
}

function describeRate(schedule: Schedule, seconds: number): string {
  const rates = ratesOf(schedule, seconds, 1000);
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  // A steady link differs by a packet from second to second.
  if (high - low <= (2 * mbpsPerChance) / 1000) return `${rounded(meanOf(rates)!, 2)} Mbps`;
  return `a rate that starts at ${rounded(rates[0]!)} and moves between ${rounded(low)} and ${rounded(high)} Mbps`;
}

/** What a link has besides its rate and its queue. */
export function describeElements({
  aqm,
  ecn,
  randomLoss,
  burstLoss,
  policer,
  jitterMs,
  reorder,
  lumpMs,
  outages,
}: Link): string {
  return given([
    aqm && `${aqm}${ecn ? ' that marks ECN' : ''}`,
    randomLoss && `${exactPercent(randomLoss)} random loss`,
    burstLoss && `${exactPercent(burstLoss.share)} loss in bursts of ${burstLoss.meanPackets}`,
    policer && `a policer at ${policer.mbps} Mbps with a bucket of ${rounded(policer.burstBytes / 1000)} kB`,
    jitterMs && `up to ${jitterMs} ms of jitter`,
    reorder && `${exactPercent(reorder.share)} of packets ${reorder.delayMs} ms late`,
    lumpMs && `packets released together every ${lumpMs} ms`,
    outages?.length && `dead ${outages.map(({ atS, forS }) => `for ${forS} s at ${atS} s`).join(' and ')}`,
  ]);
}

function describeFlow(flow: Flow): string {
  const { workload, responseBytes = smallResponseBytes, everyS, freshConnections, startS, rttMs, mbps } = flow;
  const kinds = {
    bulk: 'a download',
    requests: `responses of ${rounded(responseBytes / 1000)} kB ${everyS ? `every ${everyS} s` : 'back to back'}`,
    constant: `a stream of ${mbps} Mbps that never backs off`,
  };
  return [
    kinds[workload],
    freshConnections && 'on new connections',
    controllerOf(flow) !== 'candidate' && `by ${flow.controller}`,
    startS && `from ${startS} s`,
    rttMs && `at an RTT of ${rttMs} ms`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const describeFlows = ({ seconds, flows }: Scenario): string =>
  `${seconds} s of ${flows.map(describeFlow).join(' + ')}`;

export async function describeScenario(db: Database, scenario: Scenario): Promise<string> {
  const { seconds, rttMs, rttSteps = [], rttTrace, down, up } = scenario;
  const describeLink = async (link: Link): Promise<string> =>
    given([
      describeRate(await storedSchedules(db).get(link.trace), seconds),
      `a queue of ${rounded(link.queueBytes / 1000)} kB`,
      describeElements(link),
    ]);
  const changes = rttTrace
    ? ' in the median, changing'
    : rttSteps.map((step) => `, ${step.rttMs} ms from ${step.atS} s`).join('');
  const back = up ? `. Up: ${await describeLink(up)}` : '';
  return `${describeFlows(scenario)}. RTT ${rttMs} ms${changes}. Down: ${await describeLink(down)}${back}.`;
}
