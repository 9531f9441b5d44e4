import { rounded } from '../../campaign/rounded.ts';
import type { Random } from '../../statistics/random.ts';
import { fastestMbps } from '../../traces/schedule.ts';
import { maxQueueBytes, packetBytes } from '../conditions.ts';
import type { WrittenLink, WrittenScenario } from '../file/schema.ts';
import type { Link, Scenario } from '../scenario.ts';

/** The rates, the RTTs and the queues in BDP are each multiplied or divided by up to this. */
const farthest = 4 / 3;

const within = (low: number, high: number, value: number): number => Math.min(high, Math.max(low, value));

/**
 * The same traffic on a path near the scenario's own. `resolved` is that scenario, with its queues in bytes.
 * Each RTT is a multiple of `rttStepMs`.
 */
export function neighbourOf(
  written: WrittenScenario,
  resolved: Scenario,
  random: Random,
  rttStepMs: number,
): WrittenScenario {
  const factor = (): number => farthest ** (2 * random() - 1);
  const [rateFactor, rttFactor, queueFactor] = [factor(), written.rttTrace ? 1 : factor(), factor()];
  const rate = (mbps: number): number => within(0.01, fastestMbps, rounded(mbps * rateFactor));
  const rtt = (ms: number): number => within(2, 2000, rttStepMs * Math.round((ms * rttFactor) / rttStepMs));
  const link = (own: WrittenLink, { queueBytes }: Link): WrittenLink => ({
    ...own,
    queueBdp: undefined,
    ...(own.mbps && { mbps: rate(own.mbps) }),
    ...(own.trace && { scale: (own.scale ?? 1) * rateFactor }),
    ...(own.policer && { policer: { ...own.policer, mbps: rate(own.policer.mbps) } }),
    queueBytes: within(packetBytes, maxQueueBytes, Math.round(queueBytes * rateFactor * rttFactor * queueFactor)),
  });
  return {
    ...written,
    rttMs: written.rttMs && rtt(written.rttMs),
    rttSteps: written.rttSteps?.map((step) => ({ ...step, rttMs: rtt(step.rttMs) })),
    down: link(written.down, resolved.down),
    up: written.up && link(written.up, resolved.up!),
    flows: written.flows.map((flow) => ({
      ...flow,
      rttMs: flow.rttMs && rtt(flow.rttMs),
      mbps: flow.mbps && rate(flow.mbps),
    })),
  };
}
