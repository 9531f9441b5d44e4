import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkProperty } from '../../support/property.ts';
import { drive, upTo } from './drive.ts';

const endMs = 60;
const runs = 50;
const instant = fc.integer({ min: 0, max: endMs });
const payload = fc.oneof(fc.constantFrom(1472, 720), fc.integer({ min: 0, max: 1472 }));
const bottleneck = {
  chances: fc.array(fc.constantFrom(0, 0, 0, 1, 1, 3), { maxLength: 12 }).filter((chances) => chances.some(Boolean)),
  queueBytes: fc.integer({ min: 1, max: 12_000 }),
  sends: fc
    .array(fc.tuple(instant, payload), { maxLength: 150, size: 'max' })
    .map((all) => all.sort(([a], [b]) => a - b)),
  endMs: fc.constant(endMs),
};
const anyStage = fc.record({
  ...bottleneck,
  place: fc.constantFrom('down delay', 'down bottleneck', 'up bottleneck', 'up delay'),
  rttMs: fc.integer({ min: 2, max: 60 }),
});

const sum = (values) => values.reduce((total, value) => total + value, 0);
const wireBytes = ([, payloadBytes]) => payloadBytes + 32;
const capacityBytesAt = (chances, ms) => chances[(ms - 1) % chances.length] * 1504;

test('every packet is delivered, dropped or still waiting, and none overtakes another', async () => {
  const property = fc.asyncProperty(anyStage, async (scenario) => {
    const { delivered, dropped, waiting } = await drive(scenario);
    const accepted = upTo(scenario.sends.length).filter((id) => !dropped.includes(id));
    expect([...delivered.map(({ id }) => id), ...waiting]).toEqual(accepted);
    const timesMs = delivered.map(({ ms }) => ms);
    expect(timesMs).toEqual(timesMs.toSorted((a, b) => a - b));
  });
  await checkProperty(property, runs);
});

test('the summary counts every packet and byte', async () => {
  const property = fc.asyncProperty(fc.record(bottleneck), async (scenario) => {
    const { sends, chances } = scenario;
    const { delivered, dropped, down } = await drive(scenario);
    const waitsMs = delivered.map(({ id, ms }) => ms - sends[id][0]).sort((a, b) => a - b);
    expect(down).toMatchObject({
      arrived: sends.length,
      dropped: dropped.length,
      deliveredBytes: sum(delivered.map(({ id }) => wireBytes(sends[id]))),
      capacityBytes: sum(upTo(endMs).map((ms) => capacityBytesAt(chances, ms + 1))),
      queueDelayP95Ms: waitsMs[Math.ceil((waitsMs.length * 95) / 100) - 1] ?? 0,
    });
  });
  await checkProperty(property, runs);
});

test('what arrives and leaves within any span of time is within its capacity', async () => {
  const property = fc.asyncProperty(fc.record(bottleneck), async (scenario) => {
    const { sends, chances } = scenario;
    const { delivered } = await drive(scenario);
    const excesses = upTo(endMs).flatMap((fromMs) => {
      const later = delivered.filter(({ id }) => sends[id][0] >= fromMs);
      let spareBytes = 0;
      return upTo(endMs - fromMs).flatMap((offset) => {
        const untilMs = fromMs + offset + 1;
        const leaving = later.filter(({ ms }) => ms === untilMs);
        spareBytes += capacityBytesAt(chances, untilMs) - sum(leaving.map(({ id }) => wireBytes(sends[id])));
        return spareBytes < 0 ? [{ fromMs, untilMs }] : [];
      });
    });
    expect(excesses).toEqual([]);
  });
  await checkProperty(property, runs);
});

/** The rules at their plainest: every millisecond in turn, a byte at a time. */
function byteByByte({ sends, chances, queueBytes }) {
  const [queue, delivered, dropped] = [[], [], []];
  for (let ms = 0; ms <= endMs; ms++) {
    for (let left = ms > 0 ? capacityBytesAt(chances, ms) : 0; left > 0 && queue.length > 0; left--) {
      if (++queue[0].sentBytes === queue[0].bytes) delivered.push({ id: queue.shift().id, ms });
    }
    for (const [id, send] of sends.entries()) {
      if (send[0] !== ms) continue;
      const heldBytes = sum(queue.map(({ bytes, sentBytes }) => (sentBytes > 0 ? 0 : bytes)));
      if (heldBytes + wireBytes(send) > queueBytes) dropped.push(id);
      else queue.push({ id, bytes: wireBytes(send), sentBytes: 0 });
    }
  }
  return { delivered, dropped };
}

test('no chance is wasted and no packet is dropped without need', async () => {
  const property = fc.asyncProperty(fc.record(bottleneck), async (scenario) => {
    expect(await drive(scenario)).toMatchObject(byteByByte(scenario));
  });
  await checkProperty(property, runs);
});

test('the result does not depend on how often the element is advanced', async () => {
  const often = fc.oneof(fc.constant(upTo(endMs)), fc.array(instant, { maxLength: 100, size: 'max' }));
  const property = fc.asyncProperty(anyStage, often, async (scenario, advancesMs) => {
    expect(await drive({ ...scenario, advancesMs })).toEqual(await drive(scenario));
  });
  await checkProperty(property, runs);
});
