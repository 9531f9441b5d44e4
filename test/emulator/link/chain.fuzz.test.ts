import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkProperty } from '../../support/property.ts';
import { drive, upTo } from './drive.ts';

const sendingMs = 500;
const runs = 40;
const integer = (min, max) => fc.integer({ min, max });
const share = fc.constantFrom(0.01, 0.1, 0.4);
const seconds = integer(0, sendingMs).map((ms) => ms / 1000);
const someOf = (keys) => fc.record(keys, { requiredKeys: [] });

const linkParts = {
  queueBytes: fc.oneof(integer(1, 20_000), fc.constant(1e6)),
  aqm: fc.constantFrom('codel', 'fq_codel'),
  ecn: fc.boolean(),
  randomLoss: share,
  burstLoss: fc.record({ share, meanPackets: integer(1, 9) }),
  policer: fc.record({ mbps: integer(5, 40), burstBytes: integer(1500, 100_000) }),
  jitterMs: integer(1, 30),
  lumpMs: integer(1, 30),
  traceOffsetS: seconds,
  outages: fc.array(fc.record({ atS: seconds, forS: seconds }), { maxLength: 2 }),
};
const reorder = fc.record({ share, delayMs: integer(1, 30) });
const train = fc
  .tuple(integer(0, sendingMs), fc.oneof(fc.constant(1472), integer(0, 1472)), integer(0, 15), integer(0, 2))
  .chain((send) => integer(1, 80).map((count) => Array(count).fill(send)));

const pathWith = (parts) =>
  fc
    .tuple(
      someOf(parts),
      fc.record({
        up: someOf(parts),
        chances: fc.array(integer(0, 2), { minLength: 1, maxLength: 8 }).filter((chances) => chances.some(Boolean)),
        rttMs: integer(2, 60),
        rttSteps: fc.array(fc.record({ atS: seconds, rttMs: integer(2, 60) }), { maxLength: 2 }),
        flows: fc.array(someOf({ rttMs: integer(2, 200) }), { minLength: 16, maxLength: 16 }),
        seed: integer(0, 1000),
        sends: fc.array(train, { maxLength: 30, size: 'max' }).map((all) => all.flat().sort(([a], [b]) => a - b)),
      }),
    )
    // What leaves the down link goes straight up again, so a packet passes every element.
    .map(([down, rest]) => ({ ...down, ...rest, place: 'down delay', lastPlace: 'up delay', endMs: sendingMs }));
const anyPath = pathWith({ ...linkParts, reorder });
const drainedMs = 30_000;
const ascending = (values) => values.toSorted((a, b) => a - b);

test('no packet is made, or lost uncounted', async () => {
  const property = fc.asyncProperty(anyPath, async (scenario) => {
    const { delivered, dropped, waiting, down, up } = await drive(scenario);
    expect(ascending([...delivered.map(({ id }) => id), ...dropped, ...waiting])).toEqual(upTo(scenario.sends.length));
    expect(down.lost + down.dropped + up.lost + up.dropped).toBe(dropped.length);
  });
  await checkProperty(property, runs);
});

test('in the end nothing waits, and each direction has passed on all that it did not lose', async () => {
  const property = fc.asyncProperty(anyPath, async (scenario) => {
    const { delivered, waiting, down, up } = await drive({ ...scenario, endMs: drainedMs });
    expect(waiting).toEqual([]);
    expect(down.lost + down.arrived).toBe(scenario.sends.length);
    expect(up.lost + up.arrived).toBe(down.arrived - down.dropped);
    expect(delivered.length).toBe(up.arrived - up.dropped);
    const marked = delivered.filter((packet) => packet.marked);
    expect(marked.length).toBe(up.marked);
    expect(marked.filter(({ id }) => scenario.sends[id][3] === 0)).toEqual([]);
  });
  await checkProperty(property, runs);
});

test('time runs forward, no packet beats the least RTT, and only reordering reorders a flow', async () => {
  const property = fc.asyncProperty(pathWith(linkParts), async (scenario) => {
    const { sends, rttMs, rttSteps, flows } = scenario;
    const { delivered } = await drive({ ...scenario, endMs: drainedMs });
    const timesMs = delivered.map(({ ms }) => ms);
    expect(timesMs).toEqual(ascending(timesMs));
    const fallMs = rttMs - Math.min(rttMs, ...rttSteps.map((step) => step.rttMs));
    const leastMs = (flow) => (flows[flow].rttMs ?? rttMs) - fallMs;
    expect(delivered.filter(({ id, ms }) => ms - sends[id][0] < leastMs(sends[id][2]))).toEqual([]);
    for (const flow of upTo(16)) {
      const ids = delivered.map(({ id }) => id).filter((id) => sends[id][2] === flow);
      expect(ids).toEqual(ascending(ids));
    }
  });
  await checkProperty(property, runs);
});

test('the result does not depend on how often the elements are advanced', async () => {
  const outcome = async (scenario) => {
    const { dropped, ...rest } = await drive(scenario);
    return { ...rest, dropped: ascending(dropped) };
  };
  const property = fc.asyncProperty(anyPath, async (scenario) => {
    expect(await outcome({ ...scenario, advancesMs: upTo(sendingMs) })).toEqual(await outcome(scenario));
  });
  await checkProperty(property, runs);
});
